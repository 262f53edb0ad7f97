/**
 * What the API shares with the scheduler. Not for programs or engines: it may change at any time.
 */
@NullMarked
package dev.cleave.internal;

import org.jspecify.annotations.NullMarked;
