"""Table files as people really save them: reading CSV, Excel and JSON, and writing exports."""
