"""Config, data versions, cache keys, shards and history."""
