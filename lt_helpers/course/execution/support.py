"""What containment this machine offers."""


def missing_containment() -> list[str]:
    """A sentence for each protection that this machine lacks; empty when it has them all."""
    raise NotImplementedError
