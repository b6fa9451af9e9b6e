"""The venue's FIX dictionaries, and the names of their tags, messages and values."""

from fix_spec.dictionaries import (
    VERSIONS,
    data_tags,
    dictionary_path,
    groups,
    header_tags,
    message_name,
    message_type,
    tag_name,
    tag_number,
)
from fix_spec.values import value_code, value_name

__all__ = [
    "VERSIONS",
    "data_tags",
    "dictionary_path",
    "groups",
    "header_tags",
    "message_name",
    "message_type",
    "tag_name",
    "tag_number",
    "value_code",
    "value_name",
]
