# Builds against an installed weft. If pkg-config cannot find it, set PKG_CONFIG_PATH.

CFLAGS ?= -O2 -Wall

c_sum: c_sum.c
	$(CC) $(CFLAGS) $(shell pkg-config --cflags weft) $< -o $@ $(LDFLAGS) \
	  $(shell pkg-config --libs weft) -lm
