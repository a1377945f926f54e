greeting: Hello
drl:
  algorithm: heuristic
  askTimeout: 5000
  debug: true
  snapshotDelayByType:
    Session: 2500
