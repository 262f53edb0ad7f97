/** The same four lambdas on Apache Spark. Start at {@link dev.cleave.spark.SparkEngine}. */
@NullMarked
package dev.cleave.spark;

import org.jspecify.annotations.NullMarked;
