"""Reading a length of control: from what a user gives, to polynomial pieces of its S.

``laws`` takes it as a step function, or as a function whose values are ``checked``. ``tail`` finds
where it can be truncated, ``pieces`` fits it that far, with ``smoothing`` for a step function, and
``survival`` puts the result together.
"""
