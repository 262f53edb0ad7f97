package dev.cleave.spark;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands for the result of a problem whose time slice ran out.
 *
 * @param children each a result or another of these; or null if the problem was never divided
 */
record Unfinished(Object problem, @Nullable List<@Nullable Object> children) {}
