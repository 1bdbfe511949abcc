package dev.grantfree.view.dashboard;

import com.sun.net.httpserver.Headers;
import java.net.URI;
import java.util.Arrays;
import java.util.Optional;

/** An HTTP request, read in full. */
record PageRequest(String method, URI address, Headers headers, String body) {
  String path() {
    return String.valueOf(address.getPath());
  }

  Optional<String> header(String name) {
    return Optional.ofNullable(headers.getFirst(name));
  }

  /** The value in the query; empty text if there is none. */
  String parameter(String name) {
    return Optional.ofNullable(address.getQuery()).stream()
        .flatMap(query -> Arrays.stream(query.split("&", -1)))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> pair.substring(name.length() + 1))
        .findFirst()
        .orElse("");
  }
}
