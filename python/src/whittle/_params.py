"""Gives a stage the parameters that Java declares for it."""

import inspect
import json
import textwrap
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self

from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.wrapper import JavaParams

from whittle._errors import BadInputError
from whittle._launcher import HOME

_DECLARED: dict[str, list[dict[str, Any]]] = json.loads((HOME / "params.json").read_text(encoding="utf-8"))

_FORMS: dict[str, tuple[Any, Callable[[Any], Any]]] = {
    "flag": (bool, TypeConverters.toBoolean),
    "integer": (int, TypeConverters.toInt),
    "long": (int, TypeConverters.toInt),
    "number": (float, TypeConverters.toFloat),
    "text": (str, TypeConverters.toString),
    "numbers": (list[float], TypeConverters.toListFloat),
    "texts": (list[str], TypeConverters.toListString),
}


class Declared(JavaParams):
    """A stage with a Param, a getter, a setter and a keyword for each option of the Java class of the same name."""

    def __init_subclass__(cls) -> None:
        if cls.__module__ != "whittle.ml" or cls.__name__ not in _DECLARED:
            return
        keywords = []
        lines = []
        for option in _DECLARED[cls.__name__]:
            name, (kind, converter) = option["name"], _FORMS[option["form"]]
            setattr(cls, name, Param(Params._dummy(), name, option["doc"], _checked(name, converter)))
            for accessor in _accessors(name, option["doc"]):
                setattr(cls, accessor.__name__, accessor)
            keywords.append(
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option.get("default"), annotation=kind)
            )
            lines.append(
                textwrap.fill(f"{name}: {option['doc']}", 110, initial_indent=" " * 4, subsequent_indent=" " * 8)
            )
        cls.__doc__ = "\n".join([inspect.cleandoc(cls.__doc__ or ""), "", "Parameters:", *lines])
        if "params" in inspect.signature(cls.__init__).parameters:
            cls.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]

    def _set_declared_defaults(self, stage: str) -> None:
        self._setDefault(**{option["name"]: option["default"] for option in _DECLARED[stage] if "default" in option})

    def setParams(self, **params: Any) -> Self:
        """Sets some parameters, and clears those that are None."""
        for name, value in params.items():
            if not isinstance(getattr(self, name, None), Param):
                raise BadInputError(f"{type(self).__name__} has no parameter '{name}'. explainParams() lists them.")
            if value is None:
                self.clear(self.getParam(name))
            else:
                self._set(**{name: value})
        return self

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


def _checked(name: str, converter: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def convert(value: Any) -> Any:
        try:
            return converter(value)
        except TypeError as error:
            raise BadInputError(f"{name} cannot be {value!r}: {error}.") from None

    return convert


def _accessors(name: str, doc: str) -> list[Callable[..., Any]]:
    def getter(self: Declared) -> Any:
        return self.getOrDefault(name)

    def setter(self: Declared, value: Any) -> Declared:
        return self.setParams(**{name: value})

    accessors: list[Callable[..., Any]] = [getter, setter]
    for verb, accessor in zip(["get", "set"], accessors, strict=True):
        accessor.__name__ = verb + name[0].upper() + name[1:]
        accessor.__doc__ = doc
    return accessors
