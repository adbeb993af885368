"""All that enters or leaves a run: the requests to the `tdp` program, and the result files."""
