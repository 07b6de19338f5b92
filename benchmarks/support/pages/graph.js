fetch("data.json").then(async (reply) => {
  const rendererConfig = { antialias: probe.antialias ?? true, alpha: true };
  window.graph = new ForceGraph3D(document.getElementById("view"), { rendererConfig })
    // So that a drag which starts on a node turns the view too.
    .enableNodeDrag(false)
    // The first tick is in the first frame with nodes, long before the layout has settled.
    .onEngineTick(() => probe.drawn())
    .graphData(await reply.json());
});
