#!/bin/sh
# Installs those of the named programs that are missing, on Debian. Elsewhere, install them yourself.
set -eu
grep -qs '^ID=debian' /etc/os-release || exit 0
packages=""
for program in "$@"; do
  case $program in
    chromium) command -v chromedriver || packages="$packages chromium chromium-driver fonts-liberation" ;;
    nginx) command -v nginx || ls /usr/sbin/nginx || packages="$packages nginx-light" ;;
    node)
      command -v node || packages="$packages nodejs"
      command -v npm || packages="$packages npm"
      ;;
    postgresql) ls /usr/lib/postgresql/*/bin/initdb || packages="$packages postgresql" ;;
    java) command -v java || packages="$packages default-jre-headless" ;;
  esac
done >/dev/null 2>&1
[ -n "$packages" ] || exit 0
as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo"
$as_root apt-get update -qq
# RUNLEVEL keeps the packages from starting servers of their own.
$as_root env DEBIAN_FRONTEND=noninteractive RUNLEVEL=1 \
  apt-get install -y -qq --no-install-recommends $packages
