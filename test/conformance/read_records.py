"""Reads files of records from standard input, and prints a digest of each one's values, their kinds and their order.

It gives up only what the command warns of: tags, the types of keys, and extensions.
"""

import base64
import hashlib
import io
import json
import sys

import cbor2
import msgpack
import yaml


class Loader(yaml.CSafeLoader):
    def construct_mapping(self, node, deep=False):
        self.flatten_mapping(node)
        return {key.value: self.construct_object(value, deep) for key, value in node.value}


def untagged(loader, _, node):
    if isinstance(node, yaml.SequenceNode):
        return loader.construct_sequence(node, deep=True)
    return node.value if isinstance(node, yaml.ScalarNode) else loader.construct_mapping(node, deep=True)


Loader.add_multi_constructor("!", untagged)
Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


def json_values(data):
    text = data.decode().strip()
    while text:
        value, end = json.JSONDecoder().raw_decode(text)
        yield value
        text = text[end:].lstrip()


def cbor_values(data):
    source = io.BytesIO(data)
    while source.tell() < len(data):
        yield cbor2.load(source)


READ = {
    "cbor": cbor_values,
    "json": json_values,
    "yaml": lambda data: yaml.load_all(data, Loader),
    "msgpack": lambda data: msgpack.Unpacker(
        io.BytesIO(data), strict_map_key=False, ext_hook=lambda code, content: {"type": code, "data": content}
    ),
}


def digest(name, payload):
    values = list(READ[name](base64.b64decode(payload)))
    text = json.dumps(values, default=lambda data: base64.b64encode(data).decode())
    return hashlib.sha256(text.encode()).hexdigest()


json.dump([digest(*pair) for pair in json.load(sys.stdin)], sys.stdout)
