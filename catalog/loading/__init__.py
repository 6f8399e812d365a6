"""File → cells → mapped rows → validated parts → one transaction."""
