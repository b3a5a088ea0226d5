
// A page that stands alone: unpack the library, and draw each figure in place of its picture.
(async () => {
  const packed = Uint8Array.from(atob(document.getElementById("library").textContent), (one) => one.charCodeAt(0));
  const source = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  document.head.append(element("script", { textContent: source }));
  for (const data of document.querySelectorAll("figure > script")) {
    const root = data.parentElement;
    const [view, fallback] = [JSON.parse(data.textContent), root.querySelector(".fallback")];
    new Figure(root).draw({ ...view, image: view.image && fallback.src });
    fallback.remove();
  }
  document.body.dataset.drawn = "yes";
})();
