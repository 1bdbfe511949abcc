package dev.grantfree.study;

import java.util.function.Supplier;

/**
 * A piece of a study that is done whole or not at all.
 *
 * @param key a line that names the unit within its study, the same in every release; the scenario
 *     that the unit runs may follow it, with every setting
 * @param resultType a record that Jackson can write and read, also as earlier releases wrote it
 * @param cost its duration relative to the others of its batch, roughly, for the time left
 * @param timed whether it must run with no other unit beside it, as when it measures time
 * @param work a function of the study's settings alone, apart from any time that it measures
 */
public record WorkUnit<R>(
    String key, Class<R> resultType, double cost, boolean timed, Supplier<R> work) {}
