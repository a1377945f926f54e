/** The results file, and the tables and the chart that are drawn from it. */
@NullMarked
package io.drl.vertx.benchmarks.report;

import org.jspecify.annotations.NullMarked;
