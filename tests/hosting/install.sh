#!/bin/sh
# Installs nginx on Debian. Elsewhere, install it yourself.
set -eu
if PATH="$PATH:/usr/sbin" command -v nginx >/dev/null || ! grep -qs '^ID=debian' /etc/os-release; then
  exit 0
fi
as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo"
$as_root apt-get update -qq
# RUNLEVEL keeps the package from starting a server on port 80.
$as_root env DEBIAN_FRONTEND=noninteractive RUNLEVEL=1 \
  apt-get install -y -qq --no-install-recommends nginx-light
