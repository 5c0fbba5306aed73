"""The rules by which a field keeps its meaning on another calendar. A field's description names one.

| A field that is | Takes |
|---|---|
| the same on any calendar: a name, a total, a price per unit of work, a real date | `same`, the default |
| a record, or a list or mapping of records | `nested` |
| a period in which something starts or ends | `first_day` or `not_before`; `last_day` |
| a number of periods | `length` |
| an amount in each period: time, money, forgetting | `per_period` |
| a series of prices or shares | `level` |
"""

from app.model.conversion.records import Loss

__all__ = ["Loss"]
