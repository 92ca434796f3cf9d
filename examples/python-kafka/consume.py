"""Prints a session's assessments as they come, one JSON object a line: python consume.py SESSION_ID"""

import json
import os
import sys

from confluent_kafka import Consumer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer
from confluent_kafka.serialization import MessageField, SerializationContext

session_id = sys.argv[1]
topic = os.environ.get("TRIMTAB_NAMESPACE", "trimtab") + ".assessments"

deserialize = AvroDeserializer(SchemaRegistryClient({"url": os.environ["TRIMTAB_SCHEMA_REGISTRY_URL"]}))
consumer = Consumer(
    {
        "bootstrap.servers": os.environ["TRIMTAB_KAFKA_BROKERS"],
        "group.id": f"{topic}.{session_id}",
        "auto.offset.reset": "earliest",
    }
)
consumer.subscribe([topic])

# The topic may repeat an assessment after a worker's crash, with the same id.
seen = set()
try:
    while True:
        message = consumer.poll(1)
        if message is None:
            continue
        if message.error():
            print(message.error(), file=sys.stderr)
        elif message.key() == session_id.encode():
            assessment = deserialize(message.value(), SerializationContext(topic, MessageField.VALUE))
            if assessment["assessment_id"] not in seen:
                seen.add(assessment["assessment_id"])
                print(json.dumps(assessment, default=str), flush=True)
except KeyboardInterrupt:
    pass
finally:
    consumer.close()
