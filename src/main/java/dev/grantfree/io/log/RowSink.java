package dev.grantfree.io.log;

/** Takes a log's records as they are read. */
interface RowSink {
  void accept(Row row);

  /** A record that is too damaged to have fields. */
  void skip(String reason, String place);
}
