package dev.grantfree.study.output;

import dev.grantfree.measure.stats.Interval;
import java.util.Map;

/**
 * One line of results.csv: one measure at one point.
 *
 * @param labels what names the point, by column; columns appear in the order in which maps yield
 *     them, and stay empty for rows that lack them
 * @param samples how many slots or signals the figure rests on; 0 if it is computed, not measured
 */
public record ResultRow(
    Map<String, String> labels, String measure, Interval result, long samples) {}
