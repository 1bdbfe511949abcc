package dev.grantfree.receiver.kernel;

/** A sketch's kind and its size l. */
public record SketchSpec(SketchKind kind, int size) {}
