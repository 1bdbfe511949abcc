package dev.grantfree.io.log;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.LenientJson;
import dev.grantfree.io.table.Lines;
import dev.grantfree.io.table.Place;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.stream.LongStream;

/**
 * Streams the records of JSON text. A record is an object at the top or, where such an object only
 * wraps them, an entry of a list within it that looks like a packet. Such entries inherit the
 * fields read before the list. Of any other list, only the first entry's fields are kept.
 */
final class JsonRecords {
  private static final int MAX_NESTING = 100;
  private static final int MAX_PASSED_OVER = 2_100_000;
  private static final JsonFactory JSON =
      LenientJson.factory()
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_NESTING)
                  .maxStringLength(LogRecord.MAX_LENGTH)
                  .maxNameLength(1000)
                  .build())
          .build();

  private final Path file;
  private final FieldNames fieldNames;
  private final LogReader reader;
  private long linesBefore;
  private long emitted;

  JsonRecords(Path file, LogOptions options, LogReader reader) {
    this.file = file;
    this.fieldNames = new FieldNames(options);
    this.reader = reader;
  }

  /** One value a line, so a damaged line costs only itself. */
  void readLines(Reader text) throws IOException {
    Lines lines = new Lines(file, text, LogRecord.MAX_LENGTH);
    for (String line = lines.next(); line != null; line = lines.next()) {
      linesBefore = lines.place().line() - 1;
      if (!Lines.isComment(line) && !readLine(line)) {
        reader.skip("it is not valid JSON", lines.place());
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
    JsonMembers fields = new JsonMembers(place(parser), null);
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
    JsonMembers fields = new JsonMembers(place(parser), null);
    long before = emitted;
    readMembers(parser, "", fields);
    if (emitted == before) {
      emit(fields);
    }
  }

  private void readMembers(JsonParser parser, String prefix, JsonMembers fields)
      throws IOException {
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

  private void readList(JsonParser parser, String prefix, JsonMembers outer) throws IOException {
    long before = emitted;
    JsonMembers first = null;
    long passedOver = 0;
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken() != JsonToken.START_OBJECT) {
        parser.skipChildren();
        continue;
      }
      boolean listsPackets = emitted > before;
      JsonMembers entry = readEntry(parser, prefix, outer, listsPackets);
      if (emitted == before && passedOver++ == 0) {
        first = entry;
      }
      if (passedOver > MAX_PASSED_OVER) {
        throw entry
            .place()
            .error("more than " + MAX_PASSED_OVER + " entries in a row hold no packet, the limit");
      }
    }
    if (first != null && emitted == before) {
      outer.addAll(prefix, first);
    } else if (first != null) {
      Place place = first.place();
      LongStream.range(0, passedOver).forEach(unused -> reader.skip("it has no time", place));
    }
  }

  private JsonMembers readEntry(
      JsonParser parser, String prefix, JsonMembers outer, boolean listsPackets)
      throws IOException {
    JsonMembers entry = new JsonMembers(place(parser), outer);
    long before = emitted;
    readMembers(parser, "", entry);
    if (emitted == before
        && (listsPackets || fieldNames.isPacket(prefix, entry.names(), outer.names()))) {
      emit(entry);
    }
    return entry;
  }

  private void emit(JsonMembers fields) {
    emitted++;
    reader.accept(fields.toRecord());
  }

  private Place place(JsonParser parser) {
    return new Place(file, linesBefore + parser.currentTokenLocation().getLineNr());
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
    JsonLocation at = parser.currentLocation();
    return new BadInputException(
        new Place(file, at.getLineNr()) + ", column " + at.getColumnNr() + ": " + cause, e);
  }
}
