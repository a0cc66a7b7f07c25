"""Answers in plain words, shared by notebooks, the command line and the calculator."""

import math


def amount(value: float) -> str:
    """A cost to seven significant digits, with no thousands separators."""
    return f"{value:.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.7g}"


def customers(number: int | float) -> str:
    """'1 customer', '5 customers'."""
    return f"{number} customer" + ("" if number == 1 else "s")


def rule(threshold: int | float, opening: str = "While control lasts,") -> str:
    """When to serve fast."""
    if threshold == math.inf:
        return f"{opening} never serve fast."
    if threshold == 0:
        return f"{opening} serve fast whenever anyone is present, and slowly when empty."
    return (
        f"{opening} serve fast with {threshold + 1} or more customers present, "
        f"and slowly with at most {threshold}."
    )


def worth(saving: float, threshold: int | float, queue: int | None = None) -> str:
    """What the option is worth, from the stationary queue or from `queue` customers."""
    start = "the queue's long-run state" if queue is None else customers(queue)
    if saving < 0:
        return f"Starting from {start}, this policy loses {amount(-saving)} on average."
    size = "less than 1e-300" if saving == 0 and threshold != math.inf else amount(saving)
    return f"Starting from {start}, the option is worth {size} on average."


def verdict(saving: float, price: float, queue: int | None = None) -> str:
    """Whether an offer at `price` is worth taking."""
    present = "" if queue is None else f" and with {customers(queue)} present"
    opening = f"At a price of {amount(price)}{present}, the offer"
    if saving == price:
        return f"{opening} breaks even."
    if saving > price:
        return f"{opening} is worth taking: you gain {amount(saving - price)} on average."
    return f"{opening} is not worth taking: you lose {amount(price - saving)} on average."


def random_length(control_loss_rate: float) -> str:
    """The assumption about the length of control that a reader is most likely to miss."""
    mean = 1 / control_loss_rate
    size = f", with mean {amount(mean)}" if mean < math.inf else ""
    return f"The length of control was taken as random (exponential{size}), not as a fixed term."
