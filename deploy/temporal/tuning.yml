# As in `paykeel dev`. With the defaults, each hop between the server and a worker takes some 50 ms longer.
history.transferProcessorMaxPollRPS:
  - value: 2000
matching.numTaskqueueReadPartitions:
  - value: 1
matching.numTaskqueueWritePartitions:
  - value: 1
