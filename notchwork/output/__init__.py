"""Results for people and for files: terminal tables, HTML, pictures and folders."""
