"""What the methods for soft constraints share: tolerances, crisp models, and the answer.

A goal or a soft inequality is a `Side`. Its "shortfall" at a point is how far it misses its target.
Its degrees μ and 1 − ν fall as the shortfall grows: along straight `Ramp`s, unless the option
`sides` curves them. Its "level" is μ + λπ, where π = 1 − μ − ν is the hesitancy and λ a weight. A
point's level is the least of its sides' levels.
"""
