"""The WFIGS file format: its columns, reading its rows, and writing ours."""
