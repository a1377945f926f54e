package io.drl.vertx.codecs;

/** Why a node counts as lost. */
public enum LossCause {
  /** It was dropped and silent for the grace, or was lost before the reporting link began. */
  CRASHED,
  /** An operator said so. */
  DECLARED,
  /** It said goodbye. */
  CLOSED,
  /** A later incarnation answered under its cluster node id. */
  RESTARTED,
  /** It may still run, but on the other side of a split: one side has fenced the other. */
  SPLIT
}
