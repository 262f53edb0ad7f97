/** Reading and writing users' files, and the error that bad input gets. */
@NullMarked
package dev.cleave.bench.io;

import org.jspecify.annotations.NullMarked;
