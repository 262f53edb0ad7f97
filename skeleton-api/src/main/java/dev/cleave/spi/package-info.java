/** What an engine implements. Programs that only solve problems need nothing from here. */
@NullMarked
package dev.cleave.spi;

import org.jspecify.annotations.NullMarked;
