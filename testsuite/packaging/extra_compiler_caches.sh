#!/bin/sh
# Under ccache and distcc, a changed specification is never answered from a stale object.
. testsuite/packaging/common.sh

plugin=$GAPPA_BUILD/gappa.so
copy_example "$scratch/example"
rebuild() {
  timeout 60 make -B -j 2 PLUGIN="$plugin" CC="$1"
}

unset CCACHE_DISABLE # DejaGnu sets it.
export CCACHE_CONFIGPATH=/dev/null
export CCACHE_SLOPPINESS=include_file_mtime,include_file_ctime # Or new files are never cached.
has_hits() {
  ccache --print-stats | grep -E "^$1_cache_hit\s+[1-9]"
}
export CCACHE_DIR="$scratch/direct"
follows_specifications 'ccache, direct' rebuild 'ccache gcc'
expect 'ccache, direct: objects were reused' has_hits direct
export CCACHE_DIR="$scratch/preprocessed" CCACHE_NODIRECT=1
follows_specifications 'ccache, preprocessed' rebuild 'ccache gcc'
expect 'ccache, preprocessed: objects were reused' has_hits preprocessed

# distccd refuses -fplugin, and distcc then compiles the unit locally: the verdicts must hold.
port=$(python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])')
timeout 300 distccd --daemon --no-detach --listen 127.0.0.1 --allow 127.0.0.1 --port "$port" --jobs 2 \
  --job-lifetime 60 --log-stderr 2>"$scratch/server" &
server=$!
trap 'kill "$server"; rm -rf "$scratch"' EXIT
export DISTCC_DIR="$scratch/distcc" DISTCC_HOSTS="127.0.0.1:$port"
mkdir "$DISTCC_DIR"
server_compiles() {
  for _ in 1 2 3 4 5 6 7 8 9 10; do
    DISTCC_FALLBACK=0 distcc gcc -c vendor.c -o plain.o && return
    rm -rf "$DISTCC_DIR/lock" # A try before the server listens would bar it for a minute.
    sleep 1
  done
  return 1
}
expect 'distcc: the server compiles a unit without the plugin' server_compiles
follows_specifications distcc rebuild 'distcc gcc'
