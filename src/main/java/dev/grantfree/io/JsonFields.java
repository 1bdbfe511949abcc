package dev.grantfree.io;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** The fields of a JSON object that a person may have typed, with errors that name the field. */
public final class JsonFields {
  private static final int MAX_LENGTH = 1 << 20;
  private static final JsonMapper MAPPER =
      JsonMapper.builder(
              LenientJson.factory()
                  .enable(
                      JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS,
                      JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS,
                      JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS)
                  .build())
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private final JsonNode object;
  private final String file;

  private JsonFields(JsonNode object, String file) {
    this.object = object;
    this.file = file;
  }

  public static JsonFields parse(String json, String file) {
    if (json.length() > MAX_LENGTH) {
      throw new BadInputException(file + ": larger than 1 MB, the limit for a model");
    }
    try {
      JsonNode root = MAPPER.readTree(json);
      if (!root.isObject()) {
        throw new BadInputException(file + ": holds no JSON object, which a model is");
      }
      return new JsonFields(root, file);
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      String line = place == null ? "" : ", line " + place.getLineNr();
      // The rest of Jackson's message speaks of its own classes.
      String cause =
          e.getOriginalMessage().split(": was expect|: expected| \\(bound as|, from `", 2)[0];
      throw new BadInputException(file + line + ": not valid JSON: " + cause, e);
    }
  }

  public boolean has(String key) {
    return object.hasNonNull(key);
  }

  /** Refuses a key that is nearly one of {@code known}. Any other is the user's own note. */
  public void refuseMisspelt(List<String> known) {
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    for (String key : (Iterable<String>) object::fieldNames) {
      for (String right : known) {
        int slips = right.length() > 4 ? 2 : 0;
        if (!known.contains(key)
            && distance.apply(key.strip().toLowerCase(Locale.ROOT), right) <= slips) {
          throw problem(key, "is unknown; did you mean \"" + right + "\"?");
        }
      }
    }
  }

  public int integer(String key, int least, int most) {
    JsonNode value = required(key);
    if (!value.canConvertToExactIntegral() || value.asDouble() < least || value.asDouble() > most) {
      String range = most == Integer.MAX_VALUE ? least + " up" : least + " to " + most;
      throw wrong(key, value, "a whole number from " + range);
    }
    return value.asInt();
  }

  /** A finite number that is not negative. */
  public double size(String key) {
    JsonNode value = required(key);
    if (!isFinite(value) || value.asDouble() < 0) {
      throw wrong(key, value, "a number from 0 up");
    }
    return value.asDouble();
  }

  /** A list; or a single number, as MATLAB's {@code jsonencode} writes a list of one. */
  public double[] numbers(String key, int most) {
    JsonNode list = required(key);
    if (isFinite(list)) {
      return new double[] {list.asDouble()};
    }
    if (!list.isArray() || list.isEmpty() || list.size() > most) {
      throw wrong(key, list, "a list of 1 to " + most + " numbers");
    }
    double[] values = new double[list.size()];
    for (int i = 0; i < values.length; i++) {
      if (!isFinite(list.get(i))) {
        throw problem(
            key, "has " + show(list.get(i)) + " in place " + (i + 1) + ", not a finite number");
      }
      values[i] = list.get(i).asDouble();
    }
    return values;
  }

  public boolean flag(String key) {
    JsonNode value = required(key);
    if (!value.isBoolean()) {
      throw wrong(key, value, "true or false");
    }
    return value.asBoolean();
  }

  public <E extends Enum<E>> E choice(String key, Class<E> type) {
    JsonNode value = required(key);
    return Names.parse(type, Names.normalised(value.asText().strip()))
        .orElseThrow(() -> wrong(key, value, "one of " + String.join(", ", Names.all(type))));
  }

  public Optional<JsonFields> object(String key) {
    if (has(key) && !object.get(key).isObject()) {
      throw wrong(key, object.get(key), "an object");
    }
    return has(key) ? Optional.of(new JsonFields(object.get(key), file)) : Optional.empty();
  }

  public BadInputException problem(String key, String complaint) {
    return new BadInputException(file + ": \"" + key + "\" " + complaint);
  }

  private JsonNode required(String key) {
    if (!has(key)) {
      throw problem(key, "is missing");
    }
    return object.get(key);
  }

  private BadInputException wrong(String key, JsonNode value, String wanted) {
    return problem(key, "is " + show(value) + ", but must be " + wanted);
  }

  private static boolean isFinite(JsonNode value) {
    return value.isNumber() && Double.isFinite(value.asDouble());
  }

  private static String show(JsonNode value) {
    return StringUtils.abbreviate(value.toString(), 40);
  }
}
