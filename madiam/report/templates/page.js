
// A page that stands alone: unpack the library, and draw each figure in place of its picture.
(async () => {
  const packed = Uint8Array.from(atob(document.getElementById("library").textContent), (one) => one.charCodeAt(0));
  const source = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  document.head.append(element("script", { textContent: source }));
  for (const data of document.querySelectorAll("figure > script")) {
    const root = data.parentElement;
    root.querySelector(".fallback").remove();
    new Figure(root).draw(JSON.parse(data.textContent));
  }
  document.querySelectorAll(".finding, .answer, li").forEach((one) => one.replaceChildren(...typeset(one.textContent)));
  document.querySelectorAll(".table").forEach(adoptTable);
  document.body.dataset.drawn = "yes";
})();
