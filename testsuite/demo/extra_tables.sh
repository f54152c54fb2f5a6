#!/bin/sh
# Each table of the demo is what its Sollya script prints.
cd libm-demo/tables || exit
for header in *.h; do
  if [ "$(sollya "${header%.h}.sollya" | tr -d ' \n')" = "$(tr -d ' \n' <"$header")" ]; then
    echo "PASS: $header is up to date"
  else
    echo "FAIL: $header is up to date"
  fi
done
