"""Reads payloads from standard input, and prints each as JSON that keeps its kinds apart."""

import base64
import datetime
import gzip
import json
import struct
import sys
import zlib

import cbor2
import msgpack
import yaml

INFLATE = {"": bytes, "gzip": gzip.decompress, "zlib": zlib.decompress, "deflate": lambda data: zlib.decompress(data, -15)}
READ = {"json": json.loads, "msgpack": lambda data: msgpack.unpackb(data, timestamp=3, strict_map_key=False), "yaml": yaml.safe_load, "cbor": cbor2.loads}


def described(value):
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, int):
        return {"int": str(value)}
    if isinstance(value, float):
        return {"float": "nan" if value != value else struct.pack(">d", value).hex()}
    if isinstance(value, bytes):
        return {"bytes": value.hex()}
    if isinstance(value, datetime.datetime):
        return {"date": value.isoformat(timespec="milliseconds").replace("+00:00", "Z")}
    if isinstance(value, list):
        return [described(item) for item in value]
    return {"map": [[described(key), described(item)] for key, item in value.items()]}


def read(coding, payload):
    name, _, compression = coding.partition("+")
    return described(READ[name](INFLATE[compression](base64.b64decode(payload))))


json.dump([read(*pair) for pair in json.load(sys.stdin)], sys.stdout)
