"""What the Kratos, code_aster and Elmer examples share. It needs no package of Python."""


class Refusal(Exception):
    """Why a run gives no result, in words for its user."""
