"""Maximum likelihood for the compound families."""
