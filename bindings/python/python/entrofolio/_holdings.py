"""What a user's function returns, checked and put in the assets' order."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from ._arguments import shown
from ._errors import InputError, refusal
from ._tables import as_text, is_pandas, is_polars
from ._types import Array


class Holdings:
    """Reads the answers of the function that was given as `field`. One stock has no `names`."""

    def __init__(self, field: str, names: list[str] | None) -> None:
        self.field, self.names = field, names
        self.assets = len(names) if names else 1
        self.places = {as_text(name): place for place, name in enumerate(names or ())}

    def at_one_point(self, answer: Any) -> Array:
        values = self.numbers(self.in_order(answer))
        if values.size != self.assets or values.squeeze().ndim > 1:
            raise self.unusable(f"{values.size} number{'s' * (values.size != 1)} for a holding")
        return values.reshape(self.assets)

    def at_each_point(self, answers: list[Any]) -> Array:
        """A row for each answer, which is a float or a list of one for each asset."""
        if self.names and not all(isinstance(answer, list) for answer in answers):
            answers = [self.at_one_point(answer) for answer in answers]
        return np.array(answers, float).reshape(-1, self.assets)

    def at_all_points(self, answer: Any, points: int) -> Array:
        """A row for each point. There must not be as many points as there are several assets."""
        answer = self.in_order(answer)
        if isinstance(answer, list) and len(answer) == self.assets:
            columns = [self.numbers(column).squeeze() for column in answer]
            if all(column.shape in ((), (points,)) for column in columns):
                return np.column_stack([np.broadcast_to(column, points) for column in columns])
        values = self.numbers(answer)
        if values.shape == (self.assets, points):
            return values.T
        if self.assets == 1 and values.shape in ((), (points,)):
            values = values.reshape(-1, 1)
        elif values.shape not in ((points, self.assets), (self.assets,)):
            wanted = (points, self.assets) if self.names else (points,)
            raise refusal(
                self.field,
                f"the function returned the shape {values.shape} for {points} points. "
                f"Return the shape {wanted}, or leave out vectorized=True.",
            )
        return np.broadcast_to(values, (points, self.assets))

    def in_order(self, answer: Any) -> Any:
        """A list for holdings by name, in which an asset that is left out holds 0."""
        labelled = None if isinstance(answer, list | float) else self.labelled(answer)
        if self.names is None or labelled is None:
            return answer
        by_place: dict[int, Any] = {}
        for label, value in labelled:
            place = self.place(label)
            if place is None:
                raise self.unusable(f"the unknown asset {shown(str(label))}")
            if place in by_place:
                raise self.unusable(f"the asset {shown(self.names[place])} twice")
            by_place[place] = value
        ordered = [by_place.get(place, 0.0) for place in range(self.assets)]
        # Each column of a frame has a value for each point, and so must an asset that is left out.
        if any(np.ndim(value) for value in by_place.values()):
            with suppress(ValueError):
                return list(np.broadcast_arrays(*ordered))
        return ordered

    def labelled(self, answer: Any) -> list[tuple[object, Any]] | None:
        """Its labels, each with its value. None if it has only an order."""
        if isinstance(answer, Mapping):
            return list(answer.items())
        if is_pandas(answer):
            # An optimiser may return one column, with the assets in its index.
            if answer.ndim == 2 and answer.shape[1] == 1 and self.place(answer.columns[0]) is None:
                answer = answer.iloc[:, 0]
            labels = list(answer.keys())
            # pandas numbers what it was given no labels for.
            is_numbered = labels == list(range(len(labels))) and None in map(self.place, labels)
            return None if is_numbered else list(answer.items())
        if is_polars(answer) and hasattr(answer, "columns"):
            return list(answer.lazy().collect().to_dict().items())
        if hasattr(answer, "_fields"):
            return list(zip(answer._fields, answer, strict=True))
        fields = answer.dtype.names if isinstance(answer, np.ndarray | np.void) else None
        return [(field, answer[field]) for field in fields] if fields else None

    def place(self, label: object) -> int | None:
        """That of the asset with this label, which under stacked headers is one of several."""
        for part in label if isinstance(label, tuple) else (label,):
            if (place := self.places.get(as_text(part))) is not None:
                return place
        return None

    def numbers(self, answer: Any) -> Array:
        try:
            values = np.asarray(answer)
        except ValueError:
            raise self.unusable("lists of different lengths") from None
        if values.dtype.kind not in "biuf":
            raise self.unusable(shown(answer))
        return values.astype(float, copy=False)

    def unusable(self, answer: str) -> InputError:
        wanted = "one number, the fraction of wealth in the stock"
        if self.names:
            wanted = f"a list or array in the order {', '.join(self.names)}, or a dict by name"
        if self.field == "action":
            return refusal(self.field, f"this has {answer}. Give {wanted}.")
        return refusal(self.field, f"the function returned {answer}. Return {wanted}.")
