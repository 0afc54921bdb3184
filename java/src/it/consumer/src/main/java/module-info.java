module consumer {
  requires dev.hunch;

  opens consumer to
      dev.hunch;
}
