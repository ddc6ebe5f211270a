"""Proves the topics against Confluent's own Python client, on a real `neume serve`.

Usage: confluent_client.py NEUME AUDIO

It submits one good and one bad track by producing to Kafka, then reads every public topic.
"""

import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from confluent_kafka import Consumer, Producer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer, AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext

REQUESTS = "neume.tracks"
CHUNKED = ["neume.onsets", "neume.accents", "neume.tokens"]
TRANSCRIPTIONS = "neume.transcriptions"
DEAD_LETTERS = "neume.dead-letters"
GOOD, BAD = "Dvořák/1", "not audio"
PATIENCE_SECONDS = 300

Records = dict[str, list[dict[str, Any]]]


def submit(servers: str, registry: SchemaRegistryClient, tracks: dict[str, bytes]) -> None:
    schema = registry.get_latest_version(f"{REQUESTS}-value").schema
    serialise = AvroSerializer(registry, schema, conf={"auto.register.schemas": False})
    producer = Producer({"bootstrap.servers": servers, "partitioner": "murmur2_random"})
    for track_id, content in tracks.items():
        request = {"trackId": track_id, "name": "take.flac", "content": content}
        value = serialise(request, SerializationContext(REQUESTS, MessageField.VALUE))
        producer.produce(REQUESTS, key=track_id, value=value)
    assert producer.flush(PATIENCE_SECONDS) == 0


def complete(records: Records) -> bool:
    return bool(records[TRANSCRIPTIONS] and records[DEAD_LETTERS]) and all(
        records[topic] and len(records[topic]) >= records[topic][0]["chunkCount"] for topic in CHUNKED
    )


def read(servers: str, registry: SchemaRegistryClient) -> Records:
    deserialise = AvroDeserializer(registry)
    consumer = Consumer(
        {
            "bootstrap.servers": servers,
            "group.id": "check",
            "auto.offset.reset": "earliest",
            "isolation.level": "read_committed",
        }
    )
    consumer.subscribe([*CHUNKED, TRANSCRIPTIONS, DEAD_LETTERS])
    records: Records = defaultdict(list)
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not complete(records):
        assert time.monotonic() < deadline, f"records are missing: {records}"
        message = consumer.poll(1)
        if message is not None:
            assert message.error() is None, message.error()
            topic = str(message.topic())
            record = deserialise(message.value(), SerializationContext(topic, MessageField.VALUE))
            assert isinstance(record, dict)
            assert message.key() == record["trackId"].encode()
            records[topic].append(record)
    consumer.close()
    return records


def verify(records: Records, blobs: Path) -> None:
    (done,), (letter,) = records[TRANSCRIPTIONS], records[DEAD_LETTERS]
    assert (done["trackId"], letter["trackId"], letter["stage"]) == (GOOD, BAD, "ingest")
    assert "<score-partwise" in (blobs / done["files"]["musicxml"]).read_text(encoding="utf-8")
    for topic in CHUNKED:
        chunks = sorted(records[topic], key=lambda record: record["chunk"])
        assert {chunk["runId"] for chunk in chunks} == {done["runId"]}
        ends = [chunk["endSample"] for chunk in chunks]
        assert [chunk["startSample"] for chunk in chunks] == [0, *ends[:-1]]
        assert ends[-1] / chunks[0]["sampleRate"] == done["seconds"]
    note_ons = [t for r in records["neume.tokens"] for t in r["tokens"] if t.startswith("on:")]
    assert len(note_ons) == done["noteCount"] > 0


def main(neume: str, audio: str) -> None:
    with tempfile.TemporaryDirectory() as data:
        command = [neume, "serve", "--port=0", "--kafka-port=0", "--log-level=error"]
        with subprocess.Popen([*command, "--data-dir", data], stdout=subprocess.PIPE, text=True) as serve:
            try:
                assert serve.stdout is not None
                lines = [serve.stdout.readline() for _ in range(4)]
                flags = dict(line.strip().split(maxsplit=1) for line in lines[1:])
                servers = flags["--bootstrap-servers"]
                registry = SchemaRegistryClient({"url": flags["--registry-url"]})
                submit(servers, registry, {GOOD: Path(audio).read_bytes(), BAD: b"words" * 100})
                verify(read(servers, registry), Path(flags["--blob-store"]))
            finally:
                serve.terminate()
    print("Confluent's client submitted two tracks and read all five public topics")


if __name__ == "__main__":
    main(*sys.argv[1:])
