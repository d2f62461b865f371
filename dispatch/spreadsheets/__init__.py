"""Lists of resources as centers keep them in spreadsheets: reading one, the template, and the export."""
