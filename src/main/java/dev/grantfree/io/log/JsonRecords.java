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
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.commons.lang3.StringUtils;

/**
 * Streams the records of JSON text. A record is the outermost object with a device and a time. An
 * object without them only wraps the entries of its lists, which inherit the fields read before the
 * list. Of a list within a record, the first entry's fields are kept, and the first time that any
 * entry has.
 *
 * <p>An object's own fields may follow its lists, so their entries are held back until it ends, or
 * until they are too many to be details of one packet.
 */
final class JsonRecords {
  private static final int MAX_NESTING = 100;
  private static final int MAX_PASSED_OVER = 2_100_000;
  private static final int MAX_DETAILS = 1000;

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
  private final List<Held> held = new ArrayList<>();
  private String linePrefix = "";
  private long linesBefore;
  private long delivered;
  private long characters;

  /** An entry of the list called {@code list}, and how to hand it to the reader. */
  private record Held(String list, JsonMembers entry, Runnable delivery) {}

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

  /** Returns false for a damaged line. Text after a whole record is no damage. */
  private boolean readLine(String line) throws IOException {
    int start = line.indexOf('{');
    if (start < 0) {
      Optional<String> prefix = MqttLog.beforePlainPayload(line);
      Place place = new Place(file, linesBefore + 1);
      prefix.ifPresent(text -> reader.accept(new JsonMembers(place, null).toRecord(text)));
      return prefix.isPresent();
    }
    linePrefix = line.substring(0, start);
    long before = delivered;
    try (JsonParser parser = JSON.createParser(line.substring(start))) {
      readValues(parser);
      return true;
    } catch (JsonProcessingException e) {
      held.clear();
      return delivered > before && !isCutOff(e);
    }
  }

  private void readValues(JsonParser parser) throws IOException {
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (token == JsonToken.START_OBJECT) {
        readTopObject(parser);
      } else if (token.isScalarValue()) {
        readBareValues(parser);
      }
      deliver();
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
    hold("", fields);
  }

  private void readTopObject(JsonParser parser) throws IOException {
    JsonMembers fields = new JsonMembers(place(parser), null);
    if (!readObject(parser, fields)) {
      hold("", fields);
    }
  }

  /** Returns whether the object only wraps records. */
  private boolean readObject(JsonParser parser, JsonMembers fields) throws IOException {
    long before = found();
    readMembers(parser, "", fields);
    if (found() > before && delivered <= before) {
      List<Held> within = held.subList((int) (before - delivered), held.size());
      Map<String, JsonMembers> lists = new LinkedHashMap<>();
      within.forEach(one -> lists.putIfAbsent(one.list(), one.entry()));
      if (lists.entrySet().stream()
          .allMatch(list -> fieldNames.isPacketAround(fields, list.getKey(), list.getValue()))) {
        within.clear();
        lists.keySet().forEach(list -> reader.skipList(StringUtils.chop(list), fields.place()));
      }
    }
    return found() > before;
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
    long before = found();
    long charactersBefore = characters;
    JsonMembers first = null;
    long passedOver = 0;
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken() != JsonToken.START_OBJECT) {
        parser.skipChildren();
        continue;
      }
      JsonMembers entry = readEntry(parser, prefix, outer, found() > before);
      if (found() == before) {
        if (first == null) {
          first = entry;
        } else if (passedOver < MAX_DETAILS) {
          first.fillFrom(entry, fieldNames::mayHoldTime);
        }
        passedOver++;
      } else if (found() - before > MAX_DETAILS
          || characters - charactersBefore > LogRecord.MAX_LENGTH) {
        deliver();
      }
      if (passedOver > MAX_PASSED_OVER) {
        throw entry
            .place()
            .error("more than " + MAX_PASSED_OVER + " entries in a row hold no packet, the limit");
      }
    }
    if (first != null && found() == before) {
      outer.addAll(prefix, first);
    } else if (first != null) {
      Place place = first.place();
      long count = passedOver;
      Runnable skip =
          () ->
              LongStream.range(0, count)
                  .forEach(unused -> reader.skip(SkippedRecords.NO_TIME, place));
      held.add(new Held(prefix, first, skip));
    }
  }

  private JsonMembers readEntry(
      JsonParser parser, String prefix, JsonMembers outer, boolean listsPackets)
      throws IOException {
    JsonMembers entry = new JsonMembers(place(parser), outer);
    if (!readObject(parser, entry)
        && (listsPackets || fieldNames.mayBePacket(prefix, entry.names(), outer.names()))) {
      hold(prefix, entry);
    }
    return entry;
  }

  private void hold(String list, JsonMembers fields) {
    LogRecord record = fields.toRecord(linePrefix);
    characters += fields.characters();
    held.add(new Held(list, fields, () -> reader.accept(record)));
  }

  private void deliver() {
    held.forEach(one -> one.delivery().run());
    delivered += held.size();
    held.clear();
  }

  /** The records so far, whether delivered or held back. */
  private long found() {
    return delivered + held.size();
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
