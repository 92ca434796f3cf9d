"""Sends one looping agent session straight to Kafka: python produce.py SESSION_ID [COMPRESSION]"""

import json
import os
import sys
import uuid
from datetime import datetime, timezone

from confluent_kafka import Producer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext

session_id = sys.argv[1]
topic = os.environ.get("TRIMTAB_NAMESPACE", "trimtab") + ".events"

registry = SchemaRegistryClient({"url": os.environ["TRIMTAB_SCHEMA_REGISTRY_URL"]})
# "trimtab migrate" has registered the schema. It is also in the package, as schemas/avro/event.avsc.
schema = registry.get_latest_version(f"{topic}-value").schema
serialize = AvroSerializer(registry, schema, conf={"auto.register.schemas": False})

producer = Producer(
    {
        "bootstrap.servers": os.environ["TRIMTAB_KAFKA_BROKERS"],
        # librdkafka's default hash differs from Trimtab's, and would split a session across partitions.
        "partitioner": "murmur2_random",
        "enable.idempotence": True,
        "compression.type": sys.argv[2] if len(sys.argv) > 2 else "lz4",
    }
)
failures = []


def record(event_type, **body):
    """An event's own fields go under the name of its type."""
    event = {
        "type": event_type,
        "session_id": session_id,
        # With an id, an event that is sent twice counts once.
        "event_id": str(uuid.uuid4()),
        "timestamp": datetime.now(timezone.utc),
        event_type: body,
    }
    producer.produce(
        topic,
        key=session_id,
        value=serialize(event, SerializationContext(topic, MessageField.VALUE)),
        on_delivery=lambda error, _message: error and failures.append(error),
    )


record("session_started", task="Fix the login test", budget={"max_tool_calls": 20})
for _ in range(10):
    record(
        "tool_invoked",
        name="bash",
        params=json.dumps({"command": "pytest tests/test_login.py"}),
        output="FAILED tests/test_login.py::test_redirect - assert 500 == 302",
        success=False,
    )
record("session_ended", status="failed")

if producer.flush(30) or failures:
    sys.exit(f"Not every event was delivered: {failures or 'timed out'}")
