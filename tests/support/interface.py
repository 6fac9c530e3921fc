"""The public interface as plain data: the algorithms as the provider has them, and `core`."""

import inspect

from qgis.core import QgsProcessingParameterDefinition

from soilkrige import core

FLAGS = QgsProcessingParameterDefinition.Flag


def describe_parameter(parameter):
    default = parameter.defaultValue()
    return {
        "type": parameter.type(),
        "default": None if default in (None, "") or str(default) == "NULL" else default,
        "optional": bool(parameter.flags() & FLAGS.FlagOptional),
        "choices": list(parameter.options()) if parameter.type() == "enum" else [],
    }


def describe_algorithms(provider):
    return {
        algorithm.name(): {
            "parameters": {
                each.name(): describe_parameter(each) for each in algorithm.parameterDefinitions()
            },
            "outputs": sorted(each.name() for each in algorithm.outputDefinitions()),
        }
        for algorithm in sorted(provider.algorithms(), key=lambda each: each.name())
    }


def arguments(name):
    """The argument names of `function`, `Class` or `Class.member`; a required one ends in '!'."""
    head, _, member = name.partition(".")
    found = getattr(core, head)
    if member:
        if member in getattr(found, "__dataclass_fields__", ()):
            return []
        found = getattr(found, member)
    if not callable(found) or (inspect.isclass(found) and not inspect.isfunction(found.__init__)):
        return []
    parameters = inspect.signature(found).parameters.values()
    return [
        each.name + "!" * (each.default is each.empty) for each in parameters if each.name != "self"
    ]
