// Sends this process's connections to other ports. Brokers name their own addresses, so a setting cannot do that.
const net = require('node:net');

const ports = JSON.parse(process.env.REROUTED_PORTS);
const { connect } = net;
net.connect = (options, ...rest) =>
  connect({ ...options, port: ports[options.port] ?? options.port }, ...rest);
