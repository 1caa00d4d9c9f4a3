"""Safety, routes and dispatch, and what each kind of unit does."""
