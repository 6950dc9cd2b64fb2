"""Files as people save them, turned into typed and validated records."""
