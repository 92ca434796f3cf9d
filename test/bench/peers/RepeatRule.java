// The peer for Stall alone: Kafka Streams with one rule, that a tool call and its result come three times in a row.
// It has the library's defaults: one thread, RocksDB with a cache and a changelog, and at least once.
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

public class RepeatRule extends ContextualProcessor<String, byte[], String, String> {
  static final int FRAME_BYTES = 5;
  static GenericDatumReader<GenericRecord> reader;
  static long total, warmUp, count, warmAtNanos, alarms;

  BinaryDecoder decoder;

  GenericRecord decode(byte[] bytes) {
    decoder = DecoderFactory.get().binaryDecoder(bytes, FRAME_BYTES, bytes.length - FRAME_BYTES, decoder);
    try {
      return reader.read(null, decoder);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  @Override
  public void process(Record<String, byte[]> record) {
    var call = (GenericRecord) decode(record.value()).get("tool_invoked");
    if (call != null) {
      // The last call's hash in the upper half, and how often it has come in the lower.
      KeyValueStore<String, Long> sessions = context().getStateStore("sessions");
      int hash = Objects.hash(call.get("name"), call.get("params"), call.get("output"));
      Long before = sessions.get(record.key());
      long now = before != null && (int) (before >> 32) == hash ? before + 1 : ((long) hash << 32) + 1;
      sessions.put(record.key(), now);
      if ((int) now == 3) {
        alarms++;
        context().forward(record.withValue(call.get("name") + " has given the same result three times."));
      }
    }
    if (++count == warmUp) warmAtNanos = System.nanoTime();
    if (count == total)
      System.out.println("rate " + (total - warmUp) * 1e9 / (System.nanoTime() - warmAtNanos) + " alarms " + alarms);
  }

  /** Takes the broker, the namespace, the schema's file, and how many events there are and how many to leave out. */
  public static void main(String[] args) throws IOException {
    reader = new GenericDatumReader<>(new Schema.Parser().parse(new File(args[2])));
    total = Long.parseLong(args[3]);
    warmUp = Long.parseLong(args[4]);
    var builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore("sessions"), Serdes.String(), Serdes.Long())
            .withCachingEnabled());
    builder.stream(args[1] + ".events", Consumed.with(Serdes.String(), Serdes.ByteArray()))
        .process(RepeatRule::new, "sessions")
        // A topic that exists and that no worker reads.
        .to(args[1] + ".dead-letters", Produced.with(Serdes.String(), Serdes.String()));
    var settings = new Properties();
    settings.put("application.id", "repeat-rule-" + ProcessHandle.current().pid());
    settings.put("bootstrap.servers", args[0]);
    settings.put("state.dir", new File("state").getAbsolutePath());
    new KafkaStreams(builder.build(), settings).start();
  }
}
