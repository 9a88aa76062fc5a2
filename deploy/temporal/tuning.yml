# The same tuning as `paykeel dev`. The defaults add about 50 ms to each hop between the server and a worker.
history.transferProcessorMaxPollRPS:
  - value: 2000
matching.numTaskqueueReadPartitions:
  - value: 1
matching.numTaskqueueWritePartitions:
  - value: 1
