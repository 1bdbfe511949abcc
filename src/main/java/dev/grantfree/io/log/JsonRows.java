package dev.grantfree.io.log;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.LenientJson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.stream.LongStream;

/**
 * Streams the records of JSON text. A record is an object at the top or, where such an object only
 * wraps them, an entry of a list within it that looks like a packet. Such entries inherit the
 * fields read before the list. Of any other list, only the first entry's fields are kept.
 */
final class JsonRows {
  private static final int MAX_NESTING = 100;
  private static final JsonFactory JSON =
      LenientJson.factory()
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_NESTING)
                  .maxStringLength(BoundedReader.MAX_RECORD)
                  .maxNameLength(1000)
                  .build())
          .build();

  private final Path file;
  private final FieldNames fieldNames;
  private final RowSink sink;
  private long linesBefore;
  private long emitted;

  JsonRows(Path file, LogOptions options, RowSink sink) {
    this.file = file;
    this.fieldNames = new FieldNames(options);
    this.sink = sink;
  }

  /** One value a line, so a damaged line costs only itself. */
  void readLines(Reader text) throws IOException {
    BoundedReader bounded = new BoundedReader(text, file);
    BufferedReader lines = new BufferedReader(bounded);
    for (String line = lines.readLine(); line != null; line = lines.readLine(), linesBefore++) {
      bounded.recordEndedAt(linesBefore + 1, line.isBlank());
      if (!LogFiles.isRemark(line.strip()) && !readLine(line)) {
        sink.skip("it is not valid JSON", file + ", line " + (linesBefore + 1));
      }
    }
  }

  void readDocument(Reader text) throws IOException {
    try (JsonParser parser = JSON.createParser(text)) {
      try {
        readValues(parser);
      } catch (JsonProcessingException e) {
        throw refusal(parser, e);
      }
    }
  }

  private boolean readLine(String line) throws IOException {
    if (line.indexOf('{') < 0) {
      return false;
    }
    long before = emitted;
    try (JsonParser parser = JSON.createParser(line.substring(line.indexOf('{')))) {
      readValues(parser);
      return true;
    } catch (JsonProcessingException e) {
      return emitted > before && !isCutOff(e);
    }
  }

  private void readValues(JsonParser parser) throws IOException {
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (token == JsonToken.START_OBJECT) {
        readTopObject(parser);
      } else if (token.isScalarValue()) {
        readBareValues(parser);
      }
    }
  }

  /** A record that is a list, such as {@code [12.5, "node-a"]}. */
  private void readBareValues(JsonParser parser) throws IOException {
    JsonRecord fields = new JsonRecord(file, line(parser));
    for (JsonToken token = parser.currentToken();
        token != null && !token.isStructEnd();
        token = parser.nextToken()) {
      fields.add(
          Integer.toString(fields.size() + 1), token.isScalarValue() ? parser.getText() : "");
      parser.skipChildren();
    }
    emit(fields);
  }

  private void readTopObject(JsonParser parser) throws IOException {
    JsonRecord fields = new JsonRecord(file, line(parser));
    long before = emitted;
    readMembers(parser, "", fields);
    if (emitted == before) {
      emit(fields);
    }
  }

  private void readMembers(JsonParser parser, String prefix, JsonRecord fields) throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_OBJECT) {
        readMembers(parser, prefix + name + ".", fields);
      } else if (token == JsonToken.START_ARRAY) {
        readList(parser, prefix + name + ".", fields);
      } else {
        fields.add(prefix + name, parser.getText());
      }
    }
  }

  private void readList(JsonParser parser, String prefix, JsonRecord outer) throws IOException {
    long before = emitted;
    JsonRecord first = null;
    long passedOver = 0;
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken() != JsonToken.START_OBJECT) {
        parser.skipChildren();
        continue;
      }
      boolean listsPackets = emitted > before;
      JsonRecord entry = readEntry(parser, prefix, outer, listsPackets);
      if (emitted == before && passedOver++ == 0) {
        first = entry;
      }
      if (passedOver > BoundedReader.MAX_EMPTY_ROWS) {
        throw BoundedReader.tooEmpty(file, entry.line());
      }
    }
    if (first != null && emitted == before) {
      outer.addAll(prefix, first);
    } else if (first != null) {
      String place = file + ", line " + first.line();
      LongStream.range(0, passedOver).forEach(unused -> sink.skip("it has no time", place));
    }
  }

  private JsonRecord readEntry(
      JsonParser parser, String prefix, JsonRecord outer, boolean listsPackets) throws IOException {
    JsonRecord entry = outer.inner(line(parser));
    long before = emitted;
    readMembers(parser, "", entry);
    if (emitted == before
        && (listsPackets || fieldNames.isPacket(prefix, entry.names(), outer.names()))) {
      emit(entry);
    }
    return entry;
  }

  private void emit(JsonRecord fields) {
    emitted++;
    sink.accept(fields.toRow());
  }

  private long line(JsonParser parser) {
    return linesBefore + parser.currentTokenLocation().getLineNr();
  }

  /** Jackson has no one type for this. */
  private static boolean isCutOff(JsonProcessingException e) {
    return e.getOriginalMessage().startsWith("Unexpected end-of-input");
  }

  private BadInputException refusal(JsonParser parser, JsonProcessingException e) {
    String cause =
        "not valid JSON: " + e.getOriginalMessage().replaceAll("(?s) \\((for|start marker).*", "");
    if (isCutOff(e)) {
      cause = "the JSON ends too early; the file is cut off";
    } else if (e instanceof StreamConstraintsException) {
      cause = "past a limit: " + e.getOriginalMessage().replaceAll(", from `[^`]*`", "");
    }
    return new BadInputException(
        file
            + ", line "
            + parser.currentLocation().getLineNr()
            + ", column "
            + parser.currentLocation().getColumnNr()
            + ": "
            + cause,
        e);
  }
}
