package dev.grantfree.io;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.json.JsonReadFeature;

/** JSON as people type it and scripts print it. */
public final class LenientJson {
  private LenientJson() {}

  /** For a reader to add its own limits and allowances to. */
  public static JsonFactoryBuilder factory() {
    return new JsonFactoryBuilder()
        .enable(
            JsonReadFeature.ALLOW_JAVA_COMMENTS,
            JsonReadFeature.ALLOW_YAML_COMMENTS,
            JsonReadFeature.ALLOW_TRAILING_COMMA,
            JsonReadFeature.ALLOW_SINGLE_QUOTES,
            JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);
  }
}
