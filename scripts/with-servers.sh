#!/usr/bin/env bash
# Runs a command with servers of its own on loopback: Redis, a sentinel for it, a Redis cluster, memcached, NATS, RabbitMQ
# and CouchDB. They are named in REDIS_URL, REDIS_SENTINEL_URL, REDIS_CLUSTER_URL, MEMCACHED_URL, NATS_URL, AMQP_URL and COUCHDB_URL.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
"$root/scripts/conda-forge.sh" couchdb

folder=$(mktemp -d)
pids=()
stop() {
  kill "${pids[@]}" 2>/dev/null || true
  wait
  rm -rf "$folder"
}
trap stop EXIT

read -r redis_port amqp_port node_port epmd_port sentinel_port nats_port couchdb_port memcached_port cluster_ports < <(node -e '
  const listen = () => new Promise((done) => { const server = net.createServer().listen(0, "127.0.0.1", () => done(server)); });
  Promise.all(Array.from({ length: 14 }, listen)).then((servers) => {
    console.log(servers.map((server) => server.address().port).join(" "));
    for (const server of servers) server.close();
  });')

redis-server --bind 127.0.0.1 --port "$redis_port" --dir "$folder" --save "" >"$folder/redis.log" 2>&1 &
pids+=($!)

echo "sentinel monitor main 127.0.0.1 $redis_port 1" >"$folder/sentinel.conf"
redis-server "$folder/sentinel.conf" --sentinel --bind 127.0.0.1 --port "$sentinel_port" --dir "$folder" \
  >"$folder/sentinel.log" 2>&1 &
pids+=($!)

# Each of the three nodes takes two ports: one for clients, and one for the other nodes.
read -r -a ports <<<"$cluster_ports"
for node in 0 1 2; do
  redis-server --bind 127.0.0.1 --port "${ports[node]}" --cluster-port "${ports[node + 3]}" --dir "$folder" --save "" \
    --cluster-enabled yes --cluster-config-file "node$node.conf" >"$folder/node$node.log" 2>&1 &
  pids+=($!)
done

memcached --listen 127.0.0.1 --port "$memcached_port" --user "$(id -un)" >"$folder/memcached.log" 2>&1 &
pids+=($!)

PATH=$PATH:/usr/sbin nats-server --addr 127.0.0.1 --port "$nats_port" >"$folder/nats.log" 2>&1 &
pids+=($!)

# Started here, or Erlang would leave one running on every interface.
export ERL_EPMD_ADDRESS=127.0.0.1 ERL_EPMD_PORT=$epmd_port
epmd >"$folder/epmd.log" 2>&1 &
pids+=($!)

# Debian's rabbitmq-server on the PATH is a wrapper that switches to the system's user and folders.
echo '[].' >"$folder/plugins"
HOME=$folder RABBITMQ_NODENAME=bytefold@localhost RABBITMQ_NODE_IP_ADDRESS=127.0.0.1 \
  RABBITMQ_NODE_PORT=$amqp_port RABBITMQ_DIST_PORT=$node_port RABBITMQ_MNESIA_BASE=$folder RABBITMQ_LOG_BASE=$folder \
  RABBITMQ_ENABLED_PLUGINS_FILE=$folder/plugins \
  RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS='-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}' \
  "${RABBITMQ_SERVER:-/usr/lib/rabbitmq/bin/rabbitmq-server}" >"$folder/rabbitmq.log" 2>&1 &
pids+=($!)

cat >"$folder/couchdb.ini" <<END
[couchdb]
single_node = true
database_dir = $folder/couchdb
view_index_dir = $folder/couchdb
[chttpd]
bind_address = 127.0.0.1
port = $couchdb_port
[admins]
tester = tester
END
# Its own arguments name the Erlang node, which would then listen for others.
echo '+Bd -noinput' >"$folder/couchdb.args"
HOME=$folder COUCHDB_ARGS_FILE=$folder/couchdb.args \
  COUCHDB_INI_FILES="etc/default.ini $folder/couchdb.ini" "$root/build/couchdb/bin/couchdb" >"$folder/couchdb.log" 2>&1 &
pids+=($!)

await_port() {
  for _ in $(seq 120); do
    if (exec 3<>"/dev/tcp/127.0.0.1/$1") 2>/dev/null; then return; fi
    sleep 1
  done
  cat "$folder/$2.log" >&2
  echo "$2 did not start" >&2
  return 1
}
await_port "$redis_port" redis
await_port "$sentinel_port" sentinel
for node in 0 1 2; do await_port "${ports[node]}" "node$node"; done
redis-cli --cluster create "127.0.0.1:"{"${ports[0]}","${ports[1]}","${ports[2]}"} --cluster-yes >"$folder/cluster.log"
for node in 0 1 2; do
  timeout 60 sh -c "until redis-cli -p ${ports[node]} cluster info | grep -q state:ok; do sleep 0.2; done"
done
await_port "$memcached_port" memcached
await_port "$nats_port" nats
await_port "$amqp_port" rabbitmq
await_port "$couchdb_port" couchdb

REDIS_URL=redis://127.0.0.1:$redis_port REDIS_SENTINEL_URL=redis://127.0.0.1:$sentinel_port \
  REDIS_CLUSTER_URL=redis://127.0.0.1:${ports[0]} MEMCACHED_URL=memcached://127.0.0.1:$memcached_port \
  NATS_URL=nats://127.0.0.1:$nats_port AMQP_URL=amqp://127.0.0.1:$amqp_port COUCHDB_URL=http://tester:tester@127.0.0.1:$couchdb_port "$@"
