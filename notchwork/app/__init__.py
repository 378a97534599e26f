"""The browser front end: a server on this machine, its child processes, and the page."""
