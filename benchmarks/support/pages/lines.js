fetch("data.json").then(async (reply) => {
  const { axes, width, height } = await reply.json();
  const dimensions = axes.map((values, week) => ({ label: String(week + 1), range: [0, 1], values }));
  const layout = { width, height, margin: { l: 42, r: 20, t: 48, b: 20 } };
  await Plotly.newPlot("view", [{ type: "parcoords", dimensions }], layout);
  probe.drawn();
});
