# The plugin compiles the evaluator into the programs that it checks, so it holds its text.
EVALUATOR_TEXT := $(BUILD)/obj/engine/runtime/evaluator_text

$(EVALUATOR_TEXT).c: engine/runtime/evaluator.h engine/runtime/evaluator.c
	@mkdir -p $(@D)
	@{ echo 'const char gappa_evaluator_text[] = {'; cat $^ | od -An -v -td1 | sed 's/[0-9]\b/&,/g'; \
	  echo '0};'; } >$@

$(EVALUATOR_TEXT).o: $(EVALUATOR_TEXT).c
	@$(CC) $(CPPFLAGS) $(CFLAGS) $(ENGINE_FLAGS) -c $< -o $@

$(ENGINE): $(EVALUATOR_TEXT).o
