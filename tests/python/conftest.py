from cli.conftest import binary, environment, module_ohmstar
