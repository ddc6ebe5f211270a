package dev.neume.api.database;

import dev.neume.avro.CatalogueEntry;
import dev.neume.platform.wire.WireFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;

/**
 * Stores an entry as the fingerprint of its schema, then deflated Avro. The database keeps every
 * schema that has written to it, so a new field needs no migration. Thread-safe.
 */
final class EntryCodec {
  private static final long FINGERPRINT =
      SchemaNormalization.parsingFingerprint64(CatalogueEntry.SCHEMA$);

  private final SpecificDatumWriter<CatalogueEntry> writer =
      new SpecificDatumWriter<>(CatalogueEntry.class);
  private final Map<Long, SpecificDatumReader<CatalogueEntry>> readers = new ConcurrentHashMap<>();

  /** Adds this release's schema to the database, and reads those of others. */
  void exchangeSchemas(SqlConnection sql) {
    sql.update(
        "insert into schemas values (?, ?) on conflict do nothing",
        FINGERPRINT,
        CatalogueEntry.SCHEMA$.toString());
    for (Map.Entry<Long, String> known :
        sql.list("select * from schemas", row -> Map.entry(row.getLong(1), row.getString(2)))) {
      SpecificDatumReader<CatalogueEntry> reader = WireFormat.reader(CatalogueEntry.class);
      reader.setSchema(new Schema.Parser().parse(known.getValue()));
      readers.put(known.getKey(), reader);
    }
  }

  byte[] bytes(CatalogueEntry entry) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(FINGERPRINT).array());
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(out, null);
      writer.write(entry, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  CatalogueEntry read(byte[] bytes) throws IOException {
    SpecificDatumReader<CatalogueEntry> reader = readers.get(ByteBuffer.wrap(bytes).getLong());
    if (reader == null) {
      throw new IOException("another release has written to it; restart or upgrade this instance");
    }
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(bytes, Long.BYTES, bytes.length - Long.BYTES))) {
      return reader.read(null, DecoderFactory.get().binaryDecoder(in.readAllBytes(), null));
    }
  }
}
