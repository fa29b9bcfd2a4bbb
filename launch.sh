#!/bin/sh
# Run to watch the folder inbox, or give it workbooks. See docs/running.md.
self=$(readlink -f -- "$0" 2>/dev/null || echo "$0")

# A file manager gives a script no window.
if [ ! -t 0 ] && [ ! -t 1 ] && [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ] && [ -z "${REPORTGEN_NO_WINDOW:-}" ]; then
  export REPORTGEN_NO_WINDOW=1
  for terminal in x-terminal-emulator fly-term konsole xterm; do
    command -v "$terminal" >/dev/null && exec "$terminal" -e /bin/sh "$self" "$@"
  done
fi

# An old system's python3 may have a newer one beside it.
found=
for python in python3 python3.14 python3.13 python3.12 python3.11; do
  if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    found=$python
    break
  fi
done

if [ -n "$found" ]; then
  trap : INT # Ctrl+C is for the program
  "$found" "$(dirname -- "$self")/run.py" start "$@"
  status=$?
else
  echo "Не найден Python 3.11 или новее. Попросите администратора установить его вместе с пакетом python3-venv." >&2
  status=2
fi

if [ "$status" != 0 ] && [ -t 0 ]; then
  printf 'Нажмите Enter, чтобы закрыть окно. '
  read -r _
fi
exit "$status"
