/** How the command line and the tests start Spark. Not for programs. */
@NullMarked
package dev.cleave.spark.internal;

import org.jspecify.annotations.NullMarked;
