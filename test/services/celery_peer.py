"""Publishes or reads one message as Celery does: celery_peer.py URL QUEUE publish SERIALIZER COMPRESSION, or URL QUEUE read."""
import json
import sys

from kombu import Connection

url, queue, action = sys.argv[1:4]
with Connection(url) as connection:
    if action == "publish":
        order = {"id": 2**62, "note": "é" * 50}
        serializer, compression = sys.argv[4], sys.argv[5] or None
        body = json.dumps(order, ensure_ascii=False) if serializer == "text" else order
        connection.Producer().publish(
            body, routing_key=queue, serializer=None if serializer == "text" else serializer, compression=compression
        )
    else:
        channel = connection.channel()
        message = channel.message_to_python(channel.basic_get(queue, no_ack=True))
        message.accept = {"application/json", "application/x-msgpack"}
        print(json.dumps(message.decode()))
