fetch("data.json").then(async (reply) => {
  const sunburst = { type: "sunburst", ...(await reply.json()) };
  await Plotly.newPlot("view", [sunburst], { margin: { l: 0, r: 0, t: 0, b: 0 } });
  probe.drawn();
});
