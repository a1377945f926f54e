/** What each workload computes, apart from how its actors are written. */
@NullMarked
package io.drl.vertx.benchmarks.workload;

import org.jspecify.annotations.NullMarked;
