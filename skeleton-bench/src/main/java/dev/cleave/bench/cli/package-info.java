/** The commands of the {@code cleave} launcher. */
@NullMarked
package dev.cleave.bench.cli;

import org.jspecify.annotations.NullMarked;
