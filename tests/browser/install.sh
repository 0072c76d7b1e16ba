#!/bin/sh
# Installs Chromium and its driver on Debian. Elsewhere Selenium fetches both on first use.
set -eu
if command -v chromedriver >/dev/null || ! grep -qs '^ID=debian' /etc/os-release; then
  exit 0
fi
as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo"
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends chromium chromium-driver fonts-liberation
