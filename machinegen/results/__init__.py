"""What a finished design reports, as types. Their fields are the keys of result.json."""
