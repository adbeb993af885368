"""The ways to solve one linear system of Newton's method. `method` says what each must do."""
