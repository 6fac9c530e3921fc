<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="pt_BR" sourcelanguage="en">
<extra-provenance>Model-translated from English; not checked by a native speaker.</extra-provenance>
<context>
<name>SoilKrige</name>
<message>
  <source>At {share} % of the places the covariates are unlike those at any sample. Their effects are uncertain there, and validation says little of it.</source>
  <translation>Em {share} % dos lugares, as covariáveis diferem das de qualquer amostra. Ali seus efeitos são incertos, e a validação pouco diz a respeito.</translation>
</message>
<message>
  <source>All that concerns the covariates is chosen anew in each fold. The transform and the plain variogram were chosen on all samples.</source>
  <translation>Tudo o que diz respeito às covariáveis é escolhido de novo em cada partição. A transformação e o variograma sem covariáveis foram escolhidos com todas as amostras.</translation>
</message>
<message>
  <source>The model was chosen on all samples, those held out too, which makes the validation optimistic. So the verdict states an error {share} % above the RMSE of {rmse}.</source>
  <translation>O modelo foi escolhido com todas as amostras, inclusive as retidas, o que torna a validação otimista. Por isso o veredito informa um erro {share} % acima do RMSE de {rmse}.</translation>
</message>
<message>
  <source>If the field cannot be negative, set 'Minimum' to 0.</source>
  <translation>Se o campo não pode ser negativo, ponha 'Mínimo' em 0.</translation>
</message>
<message>
  <source>Some estimates are negative, though no sample is.</source>
  <translation>Algumas estimativas são negativas, embora nenhuma amostra seja.</translation>
</message>
<message>
  <source>Some lower limits are negative, though no sample is.</source>
  <translation>Alguns limites inferiores são negativos, embora nenhuma amostra seja.</translation>
</message>
<message>
  <source>The scheme '{scheme}' is optimistic, because the samples lie nearer to each other than the map's places lie to them. It gives plain kriging an RMSE of {plain}; at the map's distances that is {matched}.</source>
  <translation>O esquema '{scheme}' é otimista, porque as amostras estão mais próximas entre si do que os locais do mapa estão delas. Ele dá à krigagem comum um RMSE de {plain}; nas distâncias do mapa, o valor é {matched}.</translation>
</message>
<message>
  <source>The estimates are biased: in validation they average {estimated} where the samples average {observed}.</source>
  <translation>As estimativas são enviesadas: na validação, sua média é {estimated}, enquanto a das amostras é {observed}.</translation>
</message>
<message>
  <source>The limits are too narrow: they understate the real errors (MSDR {msdr}, not 1).</source>
  <translation>Os limites são estreitos demais: subestimam os erros reais (MSDR {msdr}, e não 1).</translation>
</message>
<message>
  <source>The limits are too wide: they overstate the real errors (MSDR {msdr}, not 1).</source>
  <translation>Os limites são largos demais: superestimam os erros reais (MSDR {msdr}, e não 1).</translation>
</message>
<message>
  <source>In the units of the field the variances are wrong: they state a typical error of {stated}, but the real one is {real}.</source>
  <translation>Nas unidades do campo, as variâncias estão erradas: declaram um erro típico de {stated}, mas o real é {real}.</translation>
</message>
<message>
  <source>The variances are right only on average: the real errors are {high} times the stated ones at the highest third of the estimates, and {low} times at the lowest. A transform may mend that.</source>
  <translation>As variâncias só estão certas em média: os erros reais são {high} vezes os declarados no terço mais alto das estimativas, e {low} vezes no mais baixo. Uma transformação pode corrigir isso.</translation>
</message>
<message>
  <source>Try another transform or offset, or leave both to the automatic choice.</source>
  <translation>Tente outra transformação ou outro deslocamento, ou deixe ambos à escolha automática.</translation>
</message>
<message>
  <source>leave one out</source>
  <translation>deixando uma de fora</translation>
</message>
<message>
  <source>The effects of the covariates are not learnt again without each sample's neighbours, so the validation may be optimistic. Cross-validate in spatial blocks to see by how much.</source>
  <translation>Os efeitos das covariáveis não são reaprendidos sem os vizinhos de cada amostra; por isso a validação pode ser otimista. Valide em blocos espaciais para ver quanto.</translation>
</message>
<message>
  <source>Cross-validation uses {count} of the {total} sites, drawn at random with seed 0.</source>
  <translation>A validação cruzada usa {count} dos {total} locais, sorteados com a semente 0.</translation>
</message>
<message>
  <source>The transform cannot take some validation values, so deviation ratios and coverage are in the units of the field.</source>
  <translation>A transformação não aceita alguns valores de validação; por isso as razões de desvio e a cobertura estão nas unidades do campo.</translation>
</message>
<message>
  <source>independent points</source>
  <translation>pontos independentes</translation>
</message>
<message>
  <source>{count} held-out samples are only limits, or lie on a bound. Each is scored by a draw beyond it from its own prediction, so they test the map less than measurements do.</source>
  <translation>{count} amostras deixadas de fora são apenas limites, ou estão sobre um extremo. Cada uma é avaliada por um sorteio além dele, feito da sua própria predição, e por isso testam o mapa menos que as medições.</translation>
</message>
<message>
  <source>{count} samples could not be predicted for want of neighbours, and are left out of the validation.</source>
  <translation>{count} amostras não puderam ser preditas por falta de vizinhos e ficam fora da validação.</translation>
</message>
<message>
  <source>The scheme of cross-validation is unknown, or has under two folds.</source>
  <translation>O esquema de validação cruzada é desconhecido, ou tem menos de duas partições.</translation>
</message>
<message>
  <source>Choose from: {choices}.</source>
  <translation>Escolha entre: {choices}.</translation>
</message>
<message>
  <source>{count} random folds, seed {seed}</source>
  <translation>{count} partições aleatórias, semente {seed}</translation>
</message>
<message>
  <source>{count} folds of spatial blocks of side {side}, seed {seed}</source>
  <translation>{count} partições de blocos espaciais de lado {side}, semente {seed}</translation>
</message>
<message>
  <source>The samples lie no nearer to each other than a map's places lie to them, so no neighbours need be left out with them.</source>
  <translation>As amostras não estão mais perto umas das outras do que os lugares de um mapa estão delas, e por isso nenhum vizinho precisa sair com elas.</translation>
</message>
<message>
  <source>All samples fall in one spatial block.</source>
  <translation>Todas as amostras caem em um só bloco espacial.</translation>
</message>
<message>
  <source>Use smaller blocks.</source>
  <translation>Use blocos menores.</translation>
</message>
<message>
  <source>A gain under 2 % does not count.</source>
  <translation>Um ganho abaixo de 2 % não conta.</translation>
</message>
<message>
  <source>at the map's distances</source>
  <translation>às distâncias do mapa</translation>
</message>
<message>
  <source>Validation is at the distances at which the map predicts. Its places lie on average {far} from a sample, but the samples only {near} from each other, so each is left out with its neighbours up to a matched distance (Milà and others 2022).</source>
  <translation>A validação é feita às distâncias em que o mapa prediz. Seus lugares ficam em média a {far} de uma amostra, mas as amostras a apenas {near} umas das outras; por isso cada uma é deixada de fora com seus vizinhos até uma distância equivalente (Milà e outros, 2022).</translation>
</message>
<message>
  <source>Do not rely on this map.</source>
  <translation>Não confie neste mapa.</translation>
</message>
<message>
  <source>Mind the cautions.</source>
  <translation>Atente para as ressalvas.</translation>
</message>
<message>
  <source>Use this map with caution.</source>
  <translation>Use este mapa com cautela.</translation>
</message>
<message>
  <source>Most of the variation from one reading to the next is not in the map, as is usual for a logger's noise. If the readings are raw, use 'Clean yield or sensor readings' first. Means over blocks are known better than points.</source>
  <translation>A maior parte da variação de uma leitura para a seguinte não está no mapa, como é usual com o ruído de um registrador. Se as leituras são brutas, use antes 'Filtrar leituras de produtividade ou de sensor'. Médias de blocos são mais bem conhecidas que pontos.</translation>
</message>
<message>
  <source>Near samples are no more alike than distant ones (the variogram is pure nugget), so their mean is the best estimate everywhere. Sample more densely to map this variable.</source>
  <translation>Amostras próximas não se parecem mais do que as distantes (o variograma é efeito pepita puro), por isso sua média é a melhor estimativa em toda parte. Amostre mais densamente para mapear esta variável.</translation>
</message>
<message>
  <source>The range, the distance up to which values are alike ({range}), is below the spacing of the samples ({spacing}), so little is known between them. Sample more densely.</source>
  <translation>O alcance, a distância até a qual os valores se parecem ({range}), é menor que o espaçamento das amostras ({spacing}), e pouco se sabe entre elas. Amostre mais densamente.</translation>
</message>
<message>
  <source>Too few samples could be predicted to validate the map.</source>
  <translation>Poucas amostras puderam ser preditas para validar o mapa.</translation>
</message>
<message>
  <source>In validation the map predicts hardly better than the mean of the samples.</source>
  <translation>Na validação, o mapa prediz pouco melhor que a média das amostras.</translation>
</message>
<message>
  <source>The map shows only broad patterns: most of the variation from point to point is not in it. Means over blocks or fields are known better; for detail, sample more densely.</source>
  <translation>O mapa mostra apenas padrões amplos: a maior parte da variação de ponto a ponto não está nele. Médias em blocos ou talhões são mais bem conhecidas; para detalhes, amostre mais densamente.</translation>
</message>
<message>
  <source>There are only {count} sites. Under 100 say little of how the soil varies with distance (the variogram), so the details of the map and its errors are unsure.</source>
  <translation>Há apenas {count} locais. Menos de 100 dizem pouco sobre como o solo varia com a distância (o variograma), por isso os detalhes do mapa e de seus erros são incertos.</translation>
</message>
<message>
  <source>Outliers, far from what their neighbours predict: {count} (feature ids {ids}). They were kept. Check them, and remove any that are mistakes.</source>
  <translation>Valores atípicos, longe do que os vizinhos predizem: {count} (ids das feições: {ids}). Foram mantidos. Confira-os e remova os que forem enganos.</translation>
</message>
<message>
  <source>Most samples are bulked, so the validation is of the means of their areas. The detail within an area, and its error, rest on the model.</source>
  <translation>A maioria das amostras é composta, e por isso a validação é das médias de suas áreas. O detalhe dentro de uma área, e seu erro, dependem do modelo.</translation>
</message>
<message>
  <source>{share} % of the map is extrapolation, far from any sample. Mask it, or read it together with the standard error.</source>
  <translation>{share} % do mapa é extrapolação, longe de qualquer amostra. Aplique uma máscara, ou leia-o junto com o erro padrão.</translation>
</message>
<message>
  <source>The Gaussian model is smoother than soil is, and can give odd estimates.</source>
  <translation>O modelo gaussiano é mais suave que o solo e pode dar estimativas estranhas.</translation>
</message>
<message>
  <source>In validation ({scheme}), on samples that were held back, the estimates are typically off by {rmse} (RMSE) and account for {explained} % of the variation. The {confidence} % limits held {coverage} % of those samples.</source>
  <translation>Na validação ({scheme}), em amostras deixadas de fora, as estimativas erram tipicamente por {rmse} (RMSE) e explicam {explained} % da variação. Os limites de {confidence} % contiveram {coverage} % dessas amostras.</translation>
</message>
<message>
  <source>The map is not informative.</source>
  <translation>O mapa não é informativo.</translation>
</message>
<message>
  <source>The map is informative.</source>
  <translation>O mapa é informativo.</translation>
</message>
<message>
  <source>The map is only weakly informative.</source>
  <translation>O mapa é pouco informativo.</translation>
</message>
<message>
  <source>These samples cannot vouch for its stated errors.</source>
  <translation>Estas amostras não podem atestar seus erros declarados.</translation>
</message>
<message>
  <source>Its stated errors do not match the real ones.</source>
  <translation>Seus erros declarados não correspondem aos reais.</translation>
</message>
<message>
  <source>Its stated errors are honest.</source>
  <translation>Seus erros declarados são fiéis.</translation>
</message>
<message>
  <source>The samples crowd where the values are high: their plain mean is {plain}, but weighted by area (declustered) it is {declustered}, and the truth may be lower still. The map is likely to be too high where samples are sparse. Add samples there, at random or on a grid.</source>
  <translation>As amostras se concentram onde os valores são altos: sua média simples é {plain}, mas ponderada pela área (desagrupada) é {declustered}, e a verdade pode ser ainda menor. O mapa tende a ser alto demais onde há poucas amostras. Acrescente amostras ali, ao acaso ou em grade.</translation>
</message>
<message>
  <source>The samples crowd where the values are low: their plain mean is {plain}, but weighted by area (declustered) it is {declustered}, and the truth may be higher still. The map is likely to be too low where samples are sparse. Add samples there, at random or on a grid.</source>
  <translation>As amostras se concentram onde os valores são baixos: sua média simples é {plain}, mas ponderada pela área (desagrupada) é {declustered}, e a verdade pode ser ainda maior. O mapa tende a ser baixo demais onde há poucas amostras. Acrescente amostras ali, ao acaso ou em grade.</translation>
</message>
<message>
  <source>The minimum ({minimum}) is not below the maximum ({maximum}).</source>
  <translation>O mínimo ({minimum}) não é menor que o máximo ({maximum}).</translation>
</message>
<message>
  <source>Give the least and the greatest value that the field can take.</source>
  <translation>Informe o menor e o maior valor que o campo pode ter.</translation>
</message>
<message>
  <source>{count} samples lie outside the minimum and maximum, such as {value} (feature ids {ids}).</source>
  <translation>{count} amostras estão fora do mínimo e do máximo, como {value} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Correct those samples, or give bounds that hold them, in the units of the field.</source>
  <translation>Corrija essas amostras, ou informe extremos que as contenham, nas unidades do campo.</translation>
</message>
<message>
  <source>'censoring' does not hold -1, 0 or 1 for each value.</source>
  <translation>'censoring' não contém -1, 0 ou 1 para cada valor.</translation>
</message>
<message>
  <source>Give -1 for a value below its limit, 1 for one above, and 0 for a measurement.</source>
  <translation>Informe -1 para um valor abaixo do seu limite, 1 para um acima e 0 para uma medição.</translation>
</message>
<message>
  <source>The samples span different depths, and are taken as one layer: {depths}.</source>
  <translation>As amostras abrangem profundidades diferentes e são tomadas como uma só camada: {depths}.</translation>
</message>
<message>
  <source>Samples from different depths ({depths}) are averaged as one layer. 'Map all properties and parcels' or 'Krige in depth' (krigedepth) keeps such horizons apart.</source>
  <translation>Amostras de profundidades diferentes ({depths}) entram na média como uma só camada. 'Mapear todos os atributos e talhões' ou 'Krigar em profundidade' (krigedepth) mantém esses horizontes separados.</translation>
</message>
<message>
  <source>For one of them, set 'Depth' to such as {first}.</source>
  <translation>Para uma delas, defina 'Profundidade' como, por exemplo, {first}.</translation>
</message>
<message>
  <source>Depths are mixed: {depths}.</source>
  <translation>Há profundidades misturadas: {depths}.</translation>
</message>
<message>
  <source>Samples of different dates ({dates}) are taken as one survey.</source>
  <translation>Amostras de datas diferentes ({dates}) são tomadas como um só levantamento.</translation>
</message>
<message>
  <source>Places with several rows: {count}.</source>
  <translation>Locais com várias linhas: {count}.</translation>
</message>
<message>
  <source>Dates are mixed: {dates}.</source>
  <translation>Há datas misturadas: {dates}.</translation>
</message>
<message>
  <source>The samples of {fields} lie among each other, as when each has its own local grid, and are mapped as one piece of land.</source>
  <translation>As amostras de {fields} ficam umas entre as outras, como quando cada área tem sua própria malha local, e são mapeadas como um só terreno.</translation>
</message>
<message>
  <source>Fields are mixed on one local grid: {fields}.</source>
  <translation>Há áreas misturadas em uma só malha local: {fields}.</translation>
</message>
<message>
  <source>Rows at the same place disagree, but were averaged. Places with several rows: {count}; at one, '{field}' runs from {low} to {high} (feature ids {ids}).</source>
  <translation>Linhas no mesmo lugar discordam, mas tomou-se a média delas. Lugares com várias linhas: {count}; em um deles, '{field}' vai de {low} a {high} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Unless they are replicates, check their coordinates, or filter the layer to one depth, date or kind of sample.</source>
  <translation>Se não forem repetições, confira suas coordenadas, ou filtre a camada para uma só profundidade, data ou tipo de amostra.</translation>
</message>
<message>
  <source>Rows that differ in '{name}' are mixed.</source>
  <translation>Há linhas misturadas que diferem em '{name}'.</translation>
</message>
<message>
  <source>The field '{name}' tells them apart. To map one kind at a time, set 'Filter' with such as {expression}.</source>
  <translation>O campo '{name}' as distingue. Para mapear um tipo de cada vez, defina 'Filtro' com, por exemplo, {expression}.</translation>
</message>
<message>
  <source>Leave them out, or use a method that takes them, such as kriging.</source>
  <translation>Deixe-os de fora, ou use um método que os aceite, como a krigagem.</translation>
</message>
<message>
  <source>measurement errors</source>
  <translation>erros de medição</translation>
</message>
<message>
  <source>covariates</source>
  <translation>covariáveis</translation>
</message>
<message>
  <source>a table of covariates</source>
  <translation>uma tabela de covariáveis</translation>
</message>
<message>
  <source>barriers</source>
  <translation>barreiras</translation>
</message>
<message>
  <source>censored samples</source>
  <translation>amostras censuradas</translation>
</message>
<message>
  <source>Give samples.with_values(samples.substituted), or use fit_kriging.</source>
  <translation>Passe samples.with_values(samples.substituted), ou use fit_kriging.</translation>
</message>
<message>
  <source>bulked samples</source>
  <translation>amostras compostas</translation>
</message>
<message>
  <source>Krige or simulate instead, or give the centroids as points.</source>
  <translation>Use a krigagem ou a simulação, ou informe os centroides como pontos.</translation>
</message>
<message>
  <source>The coordinates are not rows of {count} finite numbers.</source>
  <translation>As coordenadas não são linhas de {count} números finitos.</translation>
</message>
<message>
  <source>Give an array with one row a point and the columns x, y and any further axes.</source>
  <translation>Informe uma matriz com uma linha por ponto e as colunas x, y e outros eixos, se houver.</translation>
</message>
<message>
  <source>'{name}' does not hold a finite number for each point.</source>
  <translation>'{name}' não contém um número finito para cada ponto.</translation>
</message>
<message>
  <source>Leave out the samples with missing values.</source>
  <translation>Deixe de fora as amostras com valores ausentes.</translation>
</message>
<message>
  <source>The samples have both covariates and a table of them.</source>
  <translation>As amostras têm ao mesmo tempo covariáveis e uma tabela delas.</translation>
</message>
<message>
  <source>Give one: covariates for a linear drift, or a table to learn from.</source>
  <translation>Informe só uma: covariáveis para uma deriva linear, ou uma tabela da qual aprender.</translation>
</message>
<message>
  <source>A measurement-error variance is negative.</source>
  <translation>Uma variância de erro de medição é negativa.</translation>
</message>
<message>
  <source>Give the squared standard error of each measurement.</source>
  <translation>Informe o quadrado do erro padrão de cada medição.</translation>
</message>
<message>
  <source>{method} cannot take {what}.</source>
  <translation>{method} não aceita {what}.</translation>
</message>
<message>
  <source>There are too few samples: {count} distinct sites have a value.</source>
  <translation>Há poucas amostras: {count} locais distintos têm valor.</translation>
</message>
<message>
  <source>At least 3 are needed, and about 100 for a reliable variogram.</source>
  <translation>São necessários ao menos 3, e cerca de 100 para um variograma confiável.</translation>
</message>
<message>
  <source>The values are constant: every sample is {value}.</source>
  <translation>Os valores são constantes: todas as amostras valem {value}.</translation>
</message>
<message>
  <source>There is no variation to model. Check that the right field is chosen.</source>
  <translation>Não há variação a modelar. Confira se o campo escolhido é o certo.</translation>
</message>
<message>
  <source>The covariates are not a table of {count} rows and {width} columns.</source>
  <translation>As covariáveis não são uma tabela de {count} linhas e {width} colunas.</translation>
</message>
<message>
  <source>Give a row for each point and a column for each covariate.</source>
  <translation>Informe uma linha para cada ponto e uma coluna para cada covariável.</translation>
</message>
<message>
  <source>The covariates do not each have a name and a kind of their own.</source>
  <translation>Nem toda covariável tem nome e tipo próprios.</translation>
</message>
<message>
  <source>Give each covariate once, under a different name.</source>
  <translation>Informe cada covariável uma vez, com um nome diferente.</translation>
</message>
<message>
  <source>There are no covariates, or their columns differ in length.</source>
  <translation>Não há covariáveis, ou suas colunas diferem em comprimento.</translation>
</message>
<message>
  <source>The targets lack the covariates {names}.</source>
  <translation>Faltam aos alvos as covariáveis {names}.</translation>
</message>
<message>
  <source>Give the same covariates as the samples have.</source>
  <translation>Informe as mesmas covariáveis que as amostras têm.</translation>
</message>
<message>
  <source>There are more than {limit} thresholds.</source>
  <translation>Há mais de {limit} limiares.</translation>
</message>
<message>
  <source>Keep those that decisions rest on.</source>
  <translation>Mantenha aqueles de que dependem as decisões.</translation>
</message>
<message>
  <source>The threshold {threshold} is above the upper limit (&gt;) of {count} samples, so it is not known whether they exceed it. Use a threshold at or below the limit.</source>
  <translation>O limiar {threshold} está acima do limite superior (&gt;) de {count} amostras, então não se sabe se elas o excedem. Use um limiar igual ou inferior ao limite.</translation>
</message>
<message>
  <source>The threshold {threshold} lies outside the range of the data ({low} to {high}): no sample is on one side of it.</source>
  <translation>O limiar {threshold} está fora da amplitude dos dados ({low} a {high}): não há amostra em um de seus lados.</translation>
</message>
<message>
  <source>Give thresholds inside that range, in the units of the field.</source>
  <translation>Informe limiares dentro dessa amplitude, nas unidades do campo.</translation>
</message>
<message>
  <source>Only {count} samples lie on one side of the threshold {threshold}, so its probabilities are rough.</source>
  <translation>Só {count} amostras ficam de um dos lados do limiar {threshold}, e suas probabilidades são grosseiras.</translation>
</message>
<message>
  <source>The threshold {threshold} is below the detection limit of {count} samples, so it is not known whether they exceed it, and its map rests more on the model. Prefer a threshold at or above the limit.</source>
  <translation>O limiar {threshold} está abaixo do limite de detecção de {count} amostras; não se sabe se elas o excedem, e seu mapa depende mais do modelo. Prefira um limiar igual ou superior ao limite.</translation>
</message>
<message>
  <source>none</source>
  <translation>nenhuma</translation>
</message>
<message>
  <source>natural logarithm</source>
  <translation>logaritmo natural</translation>
</message>
<message>
  <source>A logarithm cannot take zero or negative values</source>
  <translation>O logaritmo não aceita zero nem valores negativos</translation>
</message>
<message>
  <source>Give an offset that makes them positive, or choose another transform.</source>
  <translation>Informe uma constante que os torne positivos, ou escolha outra transformação.</translation>
</message>
<message>
  <source>common logarithm</source>
  <translation>logaritmo decimal</translation>
</message>
<message>
  <source>square root</source>
  <translation>raiz quadrada</translation>
</message>
<message>
  <source>A square root cannot take negative values</source>
  <translation>A raiz quadrada não aceita valores negativos</translation>
</message>
<message>
  <source>arcsine</source>
  <translation>arco-seno</translation>
</message>
<message>
  <source>The arcsine takes shares from 0 to {whole}</source>
  <translation>O arco-seno aceita proporções de 0 a {whole}</translation>
</message>
<message>
  <source>Give the right whole, or choose another transform.</source>
  <translation>Informe o total correto, ou escolha outra transformação.</translation>
</message>
<message>
  <source>logit</source>
  <translation>logit</translation>
</message>
<message>
  <source>The logit takes shares strictly between 0 and {whole}</source>
  <translation>O logit aceita proporções estritamente entre 0 e {whole}</translation>
</message>
<message>
  <source>Give the right whole, or choose the arcsine, which takes both ends.</source>
  <translation>Informe o total correto, ou escolha o arco-seno, que aceita os dois extremos.</translation>
</message>
<message>
  <source>normal score</source>
  <translation>escore normal</translation>
</message>
<message>
  <source>normal score of {field}</source>
  <translation>escore normal de {field}</translation>
</message>
<message>
  <source>'{name}' is not a transform.</source>
  <translation>'{name}' não é uma transformação.</translation>
</message>
<message>
  <source>{rule}, and {count} values break that, such as {value}.</source>
  <translation>{rule}, e {count} valores violam isso, como {value}.</translation>
</message>
<message>
  <source>The samples have covariates that the targets lack.</source>
  <translation>As amostras têm covariáveis que faltam aos alvos.</translation>
</message>
<message>
  <source>Give the same covariates, in the same order, at every target.</source>
  <translation>Informe as mesmas covariáveis, na mesma ordem, em todos os alvos.</translation>
</message>
<message>
  <source>{count} samples cannot support a drift of {terms} terms.</source>
  <translation>{count} amostras não sustentam uma deriva de {terms} termos.</translation>
</message>
<message>
  <source>Use a simpler trend or fewer covariates.</source>
  <translation>Use uma tendência mais simples ou menos covariáveis.</translation>
</message>
<message>
  <source>The samples lie on too few lines to support this trend.</source>
  <translation>As amostras estão em poucas linhas para sustentar esta tendência.</translation>
</message>
<message>
  <source>Use a simpler trend.</source>
  <translation>Use uma tendência mais simples.</translation>
</message>
<message>
  <source>The covariate '{name}' is constant at the samples.</source>
  <translation>A covariável '{name}' é constante nas amostras.</translation>
</message>
<message>
  <source>The covariate '{name}' repeats the trend or the other covariates.</source>
  <translation>A covariável '{name}' repete a tendência ou as outras covariáveis.</translation>
</message>
<message>
  <source>It adds no information: remove it.</source>
  <translation>Ela não acrescenta informação: remova-a.</translation>
</message>
<message>
  <source>residual {variable}</source>
  <translation>resíduo de {variable}</translation>
</message>
<message>
  <source>Stop</source>
  <translation>Parada</translation>
</message>
<message>
  <source>Repeated position</source>
  <translation>Posição repetida</translation>
</message>
<message>
  <source>Outside the boundary</source>
  <translation>Fora do limite do talhão</translation>
</message>
<message>
  <source>Zero or negative</source>
  <translation>Zero ou negativo</translation>
</message>
<message>
  <source>Below the minimum</source>
  <translation>Abaixo do mínimo</translation>
</message>
<message>
  <source>Above the maximum</source>
  <translation>Acima do máximo</translation>
</message>
<message>
  <source>Start of a pass</source>
  <translation>Início de passada</translation>
</message>
<message>
  <source>End of a pass</source>
  <translation>Fim de passada</translation>
</message>
<message>
  <source>Too slow</source>
  <translation>Lento demais</translation>
</message>
<message>
  <source>Too fast</source>
  <translation>Rápido demais</translation>
</message>
<message>
  <source>Change of speed</source>
  <translation>Mudança de velocidade</translation>
</message>
<message>
  <source>Narrow swath</source>
  <translation>Faixa estreita</translation>
</message>
<message>
  <source>Overlap</source>
  <translation>Sobreposição</translation>
</message>
<message>
  <source>Global outlier</source>
  <translation>Atípico global</translation>
</message>
<message>
  <source>Spatial outlier</source>
  <translation>Atípico espacial</translation>
</message>
<message>
  <source>A least value or speed is not below the greatest.</source>
  <translation>Um valor ou uma velocidade mínima não é menor que a máxima.</translation>
</message>
<message>
  <source>Exchange them, or leave one empty.</source>
  <translation>Troque-os ou deixe um vazio.</translation>
</message>
<message>
  <source>A rule of the cleaning is negative, or the swath has no width.</source>
  <translation>Uma regra da filtragem é negativa, ou a faixa não tem largura.</translation>
</message>
<message>
  <source>Correct it, or leave it empty.</source>
  <translation>Corrija-a ou deixe-a vazia.</translation>
</message>
<message>
  <source>The maps do not match their grid, or each other.</source>
  <translation>Os mapas não correspondem à sua grade, ou uns aos outros.</translation>
</message>
<message>
  <source>Give rasters of the grid's rows and columns, and one entry for each map.</source>
  <translation>Forneça rasters com as linhas e colunas da grade, e uma entrada para cada mapa.</translation>
</message>
<message>
  <source>The rule gives no rate where its maps have: {values}.</source>
  <translation>A regra não dá nenhuma dose onde seus mapas têm: {values}.</translation>
</message>
<message>
  <source>Check the maps' units, and let the classes or the cases cover all their values.</source>
  <translation>Confira as unidades dos mapas e faça as classes ou os casos cobrirem todos os seus valores.</translation>
</message>
<message>
  <source>The class from {low} to {high} is empty, or has no rate of 0 or more.</source>
  <translation>A classe de {low} a {high} está vazia, ou não tem uma dose de 0 ou mais.</translation>
</message>
<message>
  <source>Give each row its lower end, its upper end and its rate, in that order.</source>
  <translation>Dê a cada linha seu limite inferior, seu limite superior e sua dose, nessa ordem.</translation>
</message>
<message>
  <source>One class ends at {end}, but the next starts at {start}.</source>
  <translation>Uma classe termina em {end}, mas a seguinte começa em {start}.</translation>
</message>
<message>
  <source>A map has every value between, so start each class where the last ends.</source>
  <translation>Um mapa tem todos os valores intermediários; comece cada classe onde a anterior termina.</translation>
</message>
<message>
  <source>A rate, the step or the least area is negative, or the least rate is the greater.</source>
  <translation>Uma dose, o passo ou a área mínima é negativo, ou a dose mínima é maior que a máxima.</translation>
</message>
<message>
  <source>Check the least and the greatest rate.</source>
  <translation>Confira a dose mínima e a máxima.</translation>
</message>
<message>
  <source>The maps together cover no parcel.</source>
  <translation>Juntos, os mapas não cobrem nenhum talhão.</translation>
</message>
<message>
  <source>Choose maps of these parcels, and check the CRS of each layer.</source>
  <translation>Escolha mapas desses talhões e confira o SRC de cada camada.</translation>
</message>
<message>
  <source>Rates are rounded to steps of {step}.</source>
  <translation>As doses são arredondadas em passos de {step}.</translation>
</message>
<message>
  <source>A width of {size} gives a parcel over a million cells.</source>
  <translation>Uma largura de {size} dá a um talhão mais de um milhão de células.</translation>
</message>
<message>
  <source>Give the implement's width, in the unit of the working CRS.</source>
  <translation>Informe a largura do implemento, na unidade do SRC de trabalho.</translation>
</message>
<message>
  <source>Not covered by the maps, and so without a prescription: {parcels}.</source>
  <translation>Não cobertos pelos mapas, e por isso sem prescrição: {parcels}.</translation>
</message>
<message>
  <source>The maps miss a part of: {parcels}. That land gets the parcel's mean need, and the limits do not allow for its being unlike the rest.</source>
  <translation>Os mapas não cobrem uma parte de: {parcels}. Essa área recebe a necessidade média do talhão, e os limites não consideram que ela possa diferir do resto.</translation>
</message>
<message>
  <source>Where the rule is negative, the need is taken as 0.</source>
  <translation>Onde a regra é negativa, a necessidade é tomada como 0.</translation>
</message>
<message>
  <source>The parcels are kriged as one survey, across their borders, so a change in one shows less there and a little in its neighbours.</source>
  <translation>Os talhões são krigados como um só levantamento, através das divisas; assim, a mudança em um aparece menos nele e um pouco nos vizinhos.</translation>
</message>
<message>
  <source>The parcels share one model in space and time, fitted by REML to {count} visits; transform: {transform}. Each has its own level at each time.</source>
  <translation>Os talhões compartilham um modelo no espaço e no tempo, ajustado por REML a {count} visitas; transformação: {transform}. Cada um tem o seu próprio nível em cada data.</translation>
</message>
<message>
  <source>Of the {total} surveyed times, the last {count} are mapped. Set 'Times'.</source>
  <translation>Das {total} datas levantadas, as últimas {count} são mapeadas. Defina 'Datas'.</translation>
</message>
<message>
  <source>Give one for each reading, or none.</source>
  <translation>Informe um para cada leitura, ou nenhum.</translation>
</message>
<message>
  <source>The readings were put in the order of their times.</source>
  <translation>As leituras foram postas na ordem de seus horários.</translation>
</message>
<message>
  <source>Removed from the cleaned points. {reason}: {count} (feature ids {ids}).</source>
  <translation>Removidas dos pontos filtrados. {reason}: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>The cleaning leaves hardly a reading. Most were removed as: {reason}.</source>
  <translation>A filtragem quase não deixa leituras. A maioria foi removida como: {reason}.</translation>
</message>
<message>
  <source>Check that rule and its unit, or leave it empty.</source>
  <translation>Verifique essa regra e sua unidade, ou deixe-a vazia.</translation>
</message>
<message>
  <source>{count} readings in a row within one usual step</source>
  <translation>{count} leituras seguidas dentro de um passo usual</translation>
</message>
<message>
  <source>The points follow no track, so they have no passes, speed or swath.</source>
  <translation>Os pontos não seguem um trajeto, por isso não têm passadas, velocidade nem faixa.</translation>
</message>
<message>
  <source>Give the field of their times, or leave those rules empty.</source>
  <translation>Informe o campo dos horários ou deixe essas regras vazias.</translation>
</message>
<message>
  <source>The points follow no track, so no stops, passes or speeds were sought. If they are a logger's, sort them by time.</source>
  <translation>Os pontos não seguem um trajeto, por isso não se procuraram paradas, passadas nem velocidades. Se são de um registrador, ordene-os pelo horário.</translation>
</message>
<message>
  <source>at the place of an earlier reading</source>
  <translation>no lugar de uma leitura anterior</translation>
</message>
<message>
  <source>in none of the polygons</source>
  <translation>em nenhum dos polígonos</translation>
</message>
<message>
  <source>Readings that are zero or negative: {count}. They lie together, so they may be real, and only the outliers among them are removed.</source>
  <translation>Leituras nulas ou negativas: {count}. Estão agrupadas, portanto podem ser reais, e só as atípicas entre elas são removidas.</translation>
</message>
<message>
  <source>readings of each pass: {count}</source>
  <translation>leituras de cada passada: {count}</translation>
</message>
<message>
  <source>Most readings have no speed, or share their time with the one before.</source>
  <translation>A maioria das leituras não tem velocidade, ou tem o mesmo horário da anterior.</translation>
</message>
<message>
  <source>Choose another field, or none, to take the distance between readings.</source>
  <translation>Escolha outro campo, ou nenhum, para usar a distância entre leituras.</translation>
</message>
<message>
  <source>under half that of its pass</source>
  <translation>menos da metade da de sua passada</translation>
</message>
<message>
  <source>over twice that of its pass</source>
  <translation>mais do dobro da de sua passada</translation>
</message>
<message>
  <source>over {share} % from the reading before</source>
  <translation>mais de {share} % em relação à leitura anterior</translation>
</message>
<message>
  <source>The logged swath of {width} is far wider than the passes lie apart, so it may be in another unit. It is not used for overlaps.</source>
  <translation>A faixa registrada de {width} é muito mais larga que a distância entre as passadas, portanto pode estar em outra unidade. Ela não é usada para as sobreposições.</translation>
</message>
<message>
  <source>not applied: where passes close in, values do not fall</source>
  <translation>não aplicada: onde as passadas se aproximam, os valores não caem</translation>
</message>
<message>
  <source>over {share} % of a swath of {width}</source>
  <translation>mais de {share} % de uma faixa de {width}</translation>
</message>
<message>
  <source>three interquartile ranges beyond a quartile</source>
  <translation>três amplitudes interquartis além de um quartil</translation>
</message>
<message>
  <source>far from what its neighbours predict</source>
  <translation>longe do que seus vizinhos predizem</translation>
</message>
<message>
  <source>The {count} zones in {parcels} parcels account for {share} % of the variation within the parcels.</source>
  <translation>As {count} zonas em {parcels} talhões explicam {share} % da variação dentro dos talhões.</translation>
</message>
<message>
  <source>The zones really differ.</source>
  <translation>As zonas diferem de fato.</translation>
</message>
<message>
  <source>The zones can be used in {usable} of {total} parcels.</source>
  <translation>As zonas podem ser usadas em {usable} de {total} talhões.</translation>
</message>
<message>
  <source>The parcels and the unreliable cells are not rasters of the maps' shape.</source>
  <translation>Os talhões e as células não confiáveis não são rasters com a forma dos mapas.</translation>
</message>
<message>
  <source>Give one of true and false for each parcel, and for each map.</source>
  <translation>Informe um de verdadeiros e falsos para cada talhão e para cada mapa.</translation>
</message>
<message>
  <source>Parcels that the maps do not cover, which get no zones: {names}.</source>
  <translation>Talhões que os mapas não cobrem e que ficam sem zonas: {names}.</translation>
</message>
<message>
  <source>Its maps were judged unreliable, so it is left as one zone.</source>
  <translation>Seus mapas foram julgados não confiáveis, por isso fica como uma só zona.</translation>
</message>
<message>
  <source>It is left as one zone. {reason}</source>
  <translation>Fica como uma só zona. {reason}</translation>
</message>
<message>
  <source>Left out, as judged unreliable: {maps}.</source>
  <translation>Deixados de fora, por serem julgados não confiáveis: {maps}.</translation>
</message>
<message>
  <source>Left out, without values here: {maps}.</source>
  <translation>Deixados de fora, sem valores aqui: {maps}.</translation>
</message>
<message>
  <source>Used, though judged unreliable on part of this land: {maps}.</source>
  <translation>Usados, embora julgados não confiáveis em parte desta área: {maps}.</translation>
</message>
<message>
  <source>All the maps were judged unreliable, so the zones may be mere chance.</source>
  <translation>Todos os mapas foram julgados não confiáveis, portanto as zonas podem ser mero acaso.</translation>
</message>
<message>
  <source>Manage the land as one, at its mean.</source>
  <translation>Maneje a área como uma só, pela sua média.</translation>
</message>
<message>
  <source>No zones can be drawn.</source>
  <translation>Não é possível traçar zonas.</translation>
</message>
<message>
  <source>The {count} zones account for {share} % of the variation in the maps.</source>
  <translation>As {count} zonas explicam {share} % da variação dos mapas.</translation>
</message>
<message>
  <source>Without variance maps it is not known whether the zones really differ.</source>
  <translation>Sem mapas de variância não se sabe se as zonas diferem de fato.</translation>
</message>
<message>
  <source>These zones do not differ in the maps that have variances, and of the other maps it is not known: {pairs}.</source>
  <translation>Estas zonas não diferem nos mapas que têm variâncias, e dos demais mapas não se sabe: {pairs}.</translation>
</message>
<message>
  <source>No two zones differ by more than the errors of the maps. Manage the land as one, or sample more densely.</source>
  <translation>Nenhum par de zonas difere mais do que os erros dos mapas. Maneje a área como um todo, ou adense a amostragem.</translation>
</message>
<message>
  <source>These zones differ by no more than the errors of the maps: {pairs}.</source>
  <translation>Estas zonas não diferem mais do que os erros dos mapas: {pairs}.</translation>
</message>
<message>
  <source>Most of the variation lies within the zones.</source>
  <translation>A maior parte da variação está dentro das zonas.</translation>
</message>
<message>
  <source>Only one zone is left once the small patches are merged.</source>
  <translation>Resta só uma zona depois de fundidas as manchas pequenas.</translation>
</message>
<message>
  <source>Lower the least area of a patch, or manage the land as one.</source>
  <translation>Reduza a área mínima de uma mancha, ou maneje a área como um todo.</translation>
</message>
<message>
  <source>Of the {asked} zones asked for, only {count} form patches that are large enough.</source>
  <translation>Das {asked} zonas pedidas, só {count} formam manchas de tamanho suficiente.</translation>
</message>
<message>
  <source>Patches under the least area that touch no other, and were kept: {count}.</source>
  <translation>Manchas abaixo da área mínima que não tocam nenhuma outra, e foram mantidas: {count}.</translation>
</message>
<message>
  <source>The maps and their variances are not rasters of one shape.</source>
  <translation>Os mapas e suas variâncias não são rasters de mesmas dimensões.</translation>
</message>
<message>
  <source>Give a list of equally shaped arrays, and at most one variance for each.</source>
  <translation>Forneça uma lista de matrizes de mesmas dimensões, e no máximo uma variância para cada uma.</translation>
</message>
<message>
  <source>A variance map has negative values.</source>
  <translation>Um mapa de variância tem valores negativos.</translation>
</message>
<message>
  <source>Check that it is not a map of estimates.</source>
  <translation>Verifique se não é um mapa de estimativas.</translation>
</message>
<message>
  <source>The number of zones must lie between 2 and {most}.</source>
  <translation>O número de zonas deve estar entre 2 e {most}.</translation>
</message>
<message>
  <source>Correct it, or leave it empty to have one advised.</source>
  <translation>Corrija-o, ou deixe-o vazio para receber uma recomendação.</translation>
</message>
<message>
  <source>The maps have no cell in common.</source>
  <translation>Os mapas não têm nenhuma célula em comum.</translation>
</message>
<message>
  <source>Choose maps of the same land, and check their CRS.</source>
  <translation>Escolha mapas da mesma área, e verifique o SRC deles.</translation>
</message>
<message>
  <source>The maps do not vary, so there are no zones.</source>
  <translation>Os mapas não variam, portanto não há zonas.</translation>
</message>
<message>
  <source>Choose other maps.</source>
  <translation>Escolha outros mapas.</translation>
</message>
<message>
  <source>Cells in holes of some maps, zoned by the nearest values: {count}.</source>
  <translation>Células em falhas de alguns mapas, zoneadas pelos valores mais próximos: {count}.</translation>
</message>
<message>
  <source>Maps that do not vary, and so play no part: {count}.</source>
  <translation>Mapas que não variam, e por isso não contam: {count}.</translation>
</message>
<message>
  <source>Variance maps that do not show where the samples are: {count}. Their errors are taken as shared by a whole zone, which overstates them.</source>
  <translation>Mapas de variância que não mostram onde estão as amostras: {count}. Seus erros são tidos como comuns a toda a zona, o que os superestima.</translation>
</message>
<message>
  <source>No number of zones can be advised: none gives large zones that all differ.</source>
  <translation>Não há número de zonas a recomendar: nenhum dá zonas grandes e todas diferentes entre si.</translation>
</message>
<message>
  <source>Advised: {count} zones. The maps fall into so many natural groups, with a fuzziness performance index of {index}.</source>
  <translation>Recomendação: {count} zonas. Os mapas formam esse número de grupos naturais, com índice de desempenho fuzzy de {index}.</translation>
</message>
<message>
  <source>Advised: {count} zones. The maps vary gradually, and further zones would each account for under {share} % of the variation, be too small, or not really differ.</source>
  <translation>Recomendação: {count} zonas. Os mapas variam gradualmente, e cada zona a mais explicaria menos de {share} % da variação, seria pequena demais ou não diferiria de fato.</translation>
</message>
<message>
  <source>Matheron (method of moments)</source>
  <translation>Matheron (método dos momentos)</translation>
</message>
<message>
  <source>Cressie–Hawkins</source>
  <translation>Cressie–Hawkins</translation>
</message>
<message>
  <source>Dowd</source>
  <translation>Dowd</translation>
</message>
<message>
  <source>Genton</source>
  <translation>Genton</translation>
</message>
<message>
  <source>'{name}' is not a variogram estimator.</source>
  <translation>'{name}' não é um estimador de variograma.</translation>
</message>
<message>
  <source>No two samples are separated by a distance within the lag classes.</source>
  <translation>Nenhum par de amostras está a uma distância dentro das classes de distância.</translation>
</message>
<message>
  <source>Raise the greatest lag or widen the directions. Lags are in the map's units.</source>
  <translation>Aumente a distância máxima ou alargue as direções. As distâncias estão nas unidades do mapa.</translation>
</message>
<message>
  <source>The Dowd and Genton estimators use about {count} pairs of each lag class, drawn at random with seed {seed}.</source>
  <translation>Os estimadores de Dowd e de Genton usam cerca de {count} pares de cada classe de distância, sorteados com a semente {seed}.</translation>
</message>
<message>
  <source>The experimental variogram uses {count} of the {total} sites, drawn at random with seed {seed}.</source>
  <translation>O variograma experimental usa {count} dos {total} locais, sorteados com a semente {seed}.</translation>
</message>
<message>
  <source>pure nugget</source>
  <translation>efeito pepita puro</translation>
</message>
<message>
  <source>{shapes}, anisotropic</source>
  <translation>{shapes}, com anisotropia</translation>
</message>
<message>
  <source>'{shapes}' cannot be fitted.</source>
  <translation>Não é possível ajustar '{shapes}'.</translation>
</message>
<message>
  <source>Nest at most three shapes, and fit anisotropy in place of the sinusoid.</source>
  <translation>Aninhe no máximo três formas, e ajuste a anisotropia em vez da senoide.</translation>
</message>
<message>
  <source>The fixed parameter '{text}' cannot be read.</source>
  <translation>Não é possível ler o parâmetro fixo '{text}'.</translation>
</message>
<message>
  <source>Write name=value with a decimal point. The names are nugget, sill, range, exponent, smoothness, azimuth and ratio; sill2 and range2 are those of a second structure.</source>
  <translation>Escreva nome=valor, com ponto decimal. Os nomes são nugget, sill, range, exponent, smoothness, azimuth e ratio; sill2 e range2 são os de uma segunda estrutura.</translation>
</message>
<message>
  <source>None of the shapes has all the parameters that are held fixed.</source>
  <translation>Nenhuma das formas tem todos os parâmetros fixados.</translation>
</message>
<message>
  <source>Name a shape that has them, or hold fewer.</source>
  <translation>Indique uma forma que os tenha, ou fixe menos parâmetros.</translation>
</message>
<message>
  <source>The edges of the lag classes do not rise from zero or more.</source>
  <translation>Os limites das classes de distância não crescem a partir de zero ou mais.</translation>
</message>
<message>
  <source>Give at least two distances in ascending order.</source>
  <translation>Informe ao menos duas distâncias em ordem crescente.</translation>
</message>
<message>
  <source>The lag and the greatest lag must be greater than zero.</source>
  <translation>O passo e a distância máxima devem ser maiores que zero.</translation>
</message>
<message>
  <source>Correct them, or leave them empty.</source>
  <translation>Corrija-os, ou deixe-os vazios.</translation>
</message>
<message>
  <source>There are too few samples for a variogram.</source>
  <translation>Há poucas amostras para um variograma.</translation>
</message>
<message>
  <source>Give samples at several places.</source>
  <translation>Informe amostras em vários lugares.</translation>
</message>
<message>
  <source>{count} lag classes of width {width} up to {maximum}</source>
  <translation>{count} classes de distância de largura {width} até {maximum}</translation>
</message>
<message>
  <source>{count} lag classes of unequal width up to {maximum}</source>
  <translation>{count} classes de distância de larguras desiguais até {maximum}</translation>
</message>
<message>
  <source>The angular tolerance or the bandwidth is out of range.</source>
  <translation>A tolerância angular ou a largura de banda está fora do intervalo.</translation>
</message>
<message>
  <source>Give a tolerance above 0 and up to 90 degrees, and a positive bandwidth.</source>
  <translation>Informe uma tolerância acima de 0 e de até 90 graus, e uma largura de banda positiva.</translation>
</message>
<message>
  <source>That makes more than {limit} lag classes.</source>
  <translation>Isso dá mais de {limit} classes de distância.</translation>
</message>
<message>
  <source>Use a wider lag or a shorter greatest lag. Both are in the map's units.</source>
  <translation>Use um passo maior ou uma distância máxima menor. Ambos estão nas unidades do mapa.</translation>
</message>
<message>
  <source>pair counts</source>
  <translation>números de pares</translation>
</message>
<message>
  <source>Cressie's weights (pairs over the squared model)</source>
  <translation>pesos de Cressie (pares sobre o quadrado do modelo)</translation>
</message>
<message>
  <source>gstat's weights (pairs over the squared lag)</source>
  <translation>pesos do gstat (pares sobre o quadrado da distância)</translation>
</message>
<message>
  <source>'{name}' is not a weighting.</source>
  <translation>'{name}' não é uma ponderação.</translation>
</message>
<message>
  <source>The experimental variogram is zero at every lag.</source>
  <translation>O variograma experimental é zero em todas as distâncias.</translation>
</message>
<message>
  <source>Most values are equal: use Matheron's estimator, or a greater lag.</source>
  <translation>A maioria dos valores é igual: use o estimador de Matheron, ou uma distância maior.</translation>
</message>
<message>
  <source>REML</source>
  <translation>REML</translation>
</message>
<message>
  <source>REML with Vecchia's approximation ({terms} of {total} sites, each given its {neighbours} nearest predecessors in a seeded random order)</source>
  <translation>REML com a aproximação de Vecchia ({terms} de {total} locais, cada um condicionado aos seus {neighbours} antecessores mais próximos em uma ordem aleatória de semente fixa)</translation>
</message>
<message>
  <source>The {shapes} model cannot be fitted to these samples by REML.</source>
  <translation>Não é possível ajustar o modelo {shapes} a estas amostras por REML.</translation>
</message>
<message>
  <source>Allow a nugget, or choose another shape or a simpler trend.</source>
  <translation>Permita um efeito pepita, ou escolha outra forma ou uma tendência mais simples.</translation>
</message>
<message>
  <source>The variogram cloud shows {count} pairs, drawn at random with seed {seed}.</source>
  <translation>A nuvem variográfica mostra {count} pares, sorteados com a semente {seed}.</translation>
</message>
<message>
  <source>{count} places have no estimate: they lie in a barrier's polygon that holds no sample.</source>
  <translation>{count} lugares não têm estimativa: estão em um polígono de barreira que não contém amostra.</translation>
</message>
<message>
  <source>Only {count} of the {total} sites have a measurement: the others lie beyond a detection limit or on a bound.</source>
  <translation>Só {count} dos {total} locais têm medição: os outros estão além de um limite de detecção ou sobre um extremo.</translation>
</message>
<message>
  <source>A model needs at least 5. Give one, or take non-detects as half the limit.</source>
  <translation>Um modelo precisa de pelo menos 5. Informe um modelo, ou tome os não detectados como metade do limite.</translation>
</message>
<message>
  <source>This method cannot be cross-validated in folds.</source>
  <translation>Este método não admite validação cruzada em partições.</translation>
</message>
<message>
  <source>Leave one out instead.</source>
  <translation>Deixe uma de fora por vez.</translation>
</message>
<message>
  <source>Blocks and polygons need samples in a plane.</source>
  <translation>Blocos e polígonos precisam de amostras em um plano.</translation>
</message>
<message>
  <source>Estimate at points.</source>
  <translation>Estime em pontos.</translation>
</message>
<message>
  <source>The ranks of means are not those of points: take a logarithm or a root.</source>
  <translation>Os postos de médias não são os de pontos: use um logaritmo ou uma raiz.</translation>
</message>
<message>
  <source>normal scores</source>
  <translation>escores normais</translation>
</message>
<message>
  <source>There are no samples.</source>
  <translation>Não há amostras.</translation>
</message>
<message>
  <source>Give samples that have values.</source>
  <translation>Informe amostras que tenham valores.</translation>
</message>
<message>
  <source>{count} samples in one kriging system exceed the limit of {limit}.</source>
  <translation>{count} amostras em um só sistema de krigagem excedem o limite de {limit}.</translation>
</message>
<message>
  <source>Set the number of neighbours to about 32, or leave it empty: that has no limit.</source>
  <translation>Defina o número de vizinhos em cerca de 32, ou deixe-o vazio: assim não há limite.</translation>
</message>
<message>
  <source>The model gives these samples an impossible (indefinite) kriging system.</source>
  <translation>O modelo dá a estas amostras um sistema de krigagem impossível (indefinido).</translation>
</message>
<message>
  <source>Use a model that is valid in the plane, add a nugget, or use fewer neighbours.</source>
  <translation>Use um modelo válido no plano, acrescente um efeito pepita ou use menos vizinhos.</translation>
</message>
<message>
  <source>The co-variable '{name}' cannot be used.</source>
  <translation>A variável auxiliar '{name}' não pode ser usada.</translation>
</message>
<message>
  <source>The variances are raised by {share} %, since so few samples leave the model uncertain.</source>
  <translation>As variâncias são aumentadas em {share} %, pois tão poucas amostras deixam o modelo incerto.</translation>
</message>
<message>
  <source>Choose another transform of the co-variables, or leave it automatic.</source>
  <translation>Escolha outra transformação das variáveis auxiliares, ou deixe-a automática.</translation>
</message>
<message>
  <source>The model is of {names}, but {count} variables are given.</source>
  <translation>O modelo é de {names}, mas foram dadas {count} variáveis.</translation>
</message>
<message>
  <source>Give the same co-variables, or fit a new model.</source>
  <translation>Informe as mesmas variáveis auxiliares, ou ajuste um novo modelo.</translation>
</message>
<message>
  <source>leave one site out</source>
  <translation>deixando um local de fora</translation>
</message>
<message>
  <source>Too few samples could be predicted to compare cokriging with kriging.</source>
  <translation>Poucas amostras puderam ser preditas para comparar a cokrigagem com a krigagem.</translation>
</message>
<message>
  <source>Cokriging did not beat kriging: its mean squared error is {with_help} against {alone}. Co-variables help when they are closely related to the field and measured more densely.</source>
  <translation>A cokrigagem não superou a krigagem: seu erro quadrático médio é {with_help}, contra {alone}. Variáveis auxiliares ajudam quando têm forte relação com o campo e são medidas mais densamente.</translation>
</message>
<message>
  <source>Cokriging beat kriging: its mean squared error is {with_help} against {alone}, {gain} % less.</source>
  <translation>A cokrigagem superou a krigagem: seu erro quadrático médio é {with_help}, contra {alone}, {gain} % menor.</translation>
</message>
<message>
  <source>Cokriging beat kriging, but by no more than chance could: its mean squared error is {with_help} against {alone}, {gain} % less.</source>
  <translation>A cokrigagem superou a krigagem, mas não mais do que o acaso permitiria: seu erro quadrático médio é {with_help}, contra {alone}, {gain} % menor.</translation>
</message>
<message>
  <source>A nugget or sill cannot be held fixed in cokriging, where each is a matrix.</source>
  <translation>Não é possível fixar efeito pepita ou patamar na cokrigagem, em que cada um é uma matriz.</translation>
</message>
<message>
  <source>Hold only ranges and the anisotropy, or give the whole model as a formula.</source>
  <translation>Fixe apenas os alcances e a anisotropia, ou dê o modelo inteiro como fórmula.</translation>
</message>
<message>
  <source>a fit by least squares</source>
  <translation>um ajuste por mínimos quadrados</translation>
</message>
<message>
  <source>Fit by REML.</source>
  <translation>Ajuste por REML.</translation>
</message>
<message>
  <source>weighted least squares on all the variograms at once</source>
  <translation>mínimos quadrados ponderados em todos os variogramas de uma vez</translation>
</message>
<message>
  <source>The coregionalization was fitted by {method}: {shape}.</source>
  <translation>A corregionalização foi ajustada por {method}: {shape}.</translation>
</message>
<message>
  <source>Raise the greatest lag, or fit by REML.</source>
  <translation>Aumente a distância máxima, ou ajuste por REML.</translation>
</message>
<message>
  <source>Each structure needs a matrix of {count} × {count} sills.</source>
  <translation>Cada estrutura precisa de uma matriz de {count} × {count} patamares.</translation>
</message>
<message>
  <source>The model has a mean that was learnt for '{name}'.</source>
  <translation>O modelo tem uma média aprendida para '{name}'.</translation>
</message>
<message>
  <source>Map that field, or fit a new model.</source>
  <translation>Mapeie esse campo, ou ajuste um novo modelo.</translation>
</message>
<message>
  <source>The model file is of {own}; these are taken to be {names}, in that order.</source>
  <translation>O arquivo de modelo é de {own}; considera-se que são {names}, nessa ordem.</translation>
</message>
<message>
  <source>Cokriging needs a matrix of sills in each structure of the formula.</source>
  <translation>A cokrigagem precisa de uma matriz de patamares em cada estrutura da fórmula.</translation>
</message>
<message>
  <source>Cokriging takes from 1 to {most} co-variables, not {count}.</source>
  <translation>A cokrigagem aceita de 1 a {most} variáveis auxiliares, e não {count}.</translation>
</message>
<message>
  <source>Choose the fields that are most closely related to the one to map.</source>
  <translation>Escolha os campos mais relacionados ao que será mapeado.</translation>
</message>
<message>
  <source>Give a row for the field and for each co-variable, as in nugget([0.1 0; 0 0.2]) + spherical([1 -0.7; -0.7 2], 900).</source>
  <translation>Dê uma linha para o campo e uma para cada variável auxiliar, como em nugget([0.1 0; 0 0.2]) + spherical([1 -0.7; -0.7 2], 900).</translation>
</message>
<message>
  <source>The sills of the {shape} structure are not a valid (symmetric, positive semi-definite) matrix, and could give negative variances.</source>
  <translation>Os patamares da estrutura {shape} não formam uma matriz válida (simétrica, semidefinida positiva) e poderiam dar variâncias negativas.</translation>
</message>
<message>
  <source>No cross sill may exceed the root of the product of its two direct sills. Lower the cross sills, or have the model fitted.</source>
  <translation>Nenhum patamar cruzado pode exceder a raiz do produto dos dois patamares diretos. Reduza os patamares cruzados, ou deixe o modelo ser ajustado.</translation>
</message>
<message>
  <source>{search}, and {count} more that lie beside the samples</source>
  <translation>{search}, e mais {count} situadas ao lado das amostras</translation>
</message>
<message>
  <source>The nearest readings of a dense co-variable all lie close to the target, and add little. Leave both numbers of neighbours empty to take readings beside the samples too.</source>
  <translation>As leituras mais próximas de uma variável auxiliar densa ficam todas junto ao alvo e pouco acrescentam. Deixe vazios os dois números de vizinhos para usar também leituras ao lado das amostras.</translation>
</message>
<message>
  <source>Search for '{field}': {search}.</source>
  <translation>Busca para '{field}': {search}.</translation>
</message>
<message>
  <source>'{name}' seems shifted by {east} to the east and {north} to the north: its correlation with the samples is {peak} at that lag and {zero} without. The model assumes no shift. If it is a fault of positioning, move that layer back with 'Translate'.</source>
  <translation>'{name}' parece deslocada {east} para leste e {north} para norte: sua correlação com as amostras é {peak} com esse deslocamento e {zero} sem ele. O modelo supõe que não há deslocamento. Se for falha de posicionamento, corrija a camada com 'Transladar'.</translation>
</message>
<message>
  <source>The co-variable '{name}' does not overlap the samples: its nearest site is {distance} away from them.</source>
  <translation>A variável auxiliar '{name}' não se sobrepõe às amostras: seu local mais próximo fica a {distance} delas.</translation>
</message>
<message>
  <source>Choose one that was measured over the same land, and check the CRS of both.</source>
  <translation>Escolha uma medida na mesma área, e confira o SRC de ambas.</translation>
</message>
<message>
  <source>The co-variable '{name}' has {count} sites, of which {shared} are samples' sites.</source>
  <translation>A variável auxiliar '{name}' tem {count} locais, dos quais {shared} são locais de amostras.</translation>
</message>
<message>
  <source>{share} % of the samples lie far from any site of '{name}', which cannot help there.</source>
  <translation>{share} % das amostras estão longe de qualquer local de '{name}', que ali não pode ajudar.</translation>
</message>
<message>
  <source>The samples are too few, or lie in lines.</source>
  <translation>As amostras são poucas, ou estão em linhas.</translation>
</message>
<message>
  <source>Use inverse distance or kriging.</source>
  <translation>Use o inverso da distância ou a krigagem.</translation>
</message>
<message>
  <source>Inverse distance</source>
  <translation>Inverso da distância</translation>
</message>
<message>
  <source>Thin-plate spline</source>
  <translation>Spline de placa fina</translation>
</message>
<message>
  <source>Triangulation</source>
  <translation>Triangulação</translation>
</message>
<message>
  <source>Nearest sample</source>
  <translation>Amostra mais próxima</translation>
</message>
<message>
  <source>Linear trend surface</source>
  <translation>Superfície de tendência linear</translation>
</message>
<message>
  <source>Quadratic trend surface</source>
  <translation>Superfície de tendência quadrática</translation>
</message>
<message>
  <source>Mean of the samples</source>
  <translation>Média das amostras</translation>
</message>
<message>
  <source>Its search reaches too few of the samples.</source>
  <translation>Sua busca alcança poucas amostras.</translation>
</message>
<message>
  <source>{method} is left out. {reason}</source>
  <translation>{method} fica de fora. {reason}</translation>
</message>
<message>
  <source>{count} samples that some method could not predict are left out for all.</source>
  <translation>{count} amostras que algum método não pôde predizer ficam de fora para todos.</translation>
</message>
<message>
  <source>Best in validation ({scheme}): {method}, with an RMSE of {rmse}.</source>
  <translation>Melhor na validação ({scheme}): {method}, com RMSE de {rmse}.</translation>
</message>
<message>
  <source>Map another method.</source>
  <translation>Mapeie outro método.</translation>
</message>
<message>
  <source>The simpler interpolators cannot take bulked samples.</source>
  <translation>Os interpoladores mais simples não aceitam amostras compostas.</translation>
</message>
<message>
  <source>Cross-validate kriging alone.</source>
  <translation>Faça a validação cruzada só da krigagem.</translation>
</message>
<message>
  <source>Kriging</source>
  <translation>Krigagem</translation>
</message>
<message>
  <source>The samples lie nearer to each other than a map's places lie to them, so this validation is optimistic for every method and may misrank them. Cross-validate at the map's distances instead.</source>
  <translation>As amostras estão mais próximas entre si do que os locais de um mapa estão delas; por isso esta validação é otimista para todos os métodos e pode ordená-los mal. Valide nas distâncias do mapa.</translation>
</message>
<message>
  <source>With so many sites, or with covariates, random folds replace leave one out.</source>
  <translation>Com tantos locais, ou com covariáveis, partições aleatórias substituem deixar uma de fora.</translation>
</message>
<message>
  <source>The kriging models are fitted once, to all samples, which favours them a little.</source>
  <translation>Os modelos de krigagem são ajustados uma só vez, com todas as amostras, o que os favorece um pouco.</translation>
</message>
<message>
  <source>The effects of the covariates are learnt anew in each fold.</source>
  <translation>Os efeitos das covariáveis são reaprendidos em cada partição.</translation>
</message>
<message>
  <source>Kriging with covariates</source>
  <translation>Krigagem com covariáveis</translation>
</message>
<message>
  <source>Kriging: {model}</source>
  <translation>Krigagem: {model}</translation>
</message>
<message>
  <source>There are too few profiles: {count}.</source>
  <translation>Há poucos perfis: {count}.</translation>
</message>
<message>
  <source>At least 5 are needed, and about 100 for a reliable model.</source>
  <translation>São necessários ao menos 5, e cerca de 100 para um modelo confiável.</translation>
</message>
<message>
  <source>'{algorithm}' cannot use {name}.</source>
  <translation>'{algorithm}' não pode usar {name}.</translation>
</message>
<message>
  <source>Leave it out: the model in depth has its own mean and structures.</source>
  <translation>Deixe-o de fora: o modelo em profundidade tem média e estruturas próprias.</translation>
</message>
<message>
  <source>The model makes no use of the covariates.</source>
  <translation>O modelo não usa as covariáveis.</translation>
</message>
<message>
  <source>One model for all depths was fitted to the horizons by {method}.</source>
  <translation>Um só modelo para todas as profundidades foi ajustado aos horizontes por {method}.</translation>
</message>
<message>
  <source>The covariates are not used: none varies among the profiles.</source>
  <translation>As covariáveis não são usadas: nenhuma varia entre os perfis.</translation>
</message>
<message>
  <source>The covariates have effects that change with depth. Their shares: {shares}. These were weighed on all profiles, so cross-validation may be optimistic.</source>
  <translation>As covariáveis têm efeitos que mudam com a profundidade. Suas parcelas: {shares}. Elas foram ponderadas em todos os perfis, e por isso a validação cruzada pode ser otimista.</translation>
</message>
<message>
  <source>The model was learnt from other covariates: {names}.</source>
  <translation>O modelo foi aprendido com outras covariáveis: {names}.</translation>
</message>
<message>
  <source>Give the same ones in that order, or leave the model empty to have one fitted.</source>
  <translation>Informe as mesmas, nessa ordem, ou deixe o modelo vazio para que um seja ajustado.</translation>
</message>
<message>
  <source>There is not one place, top, bottom and value for each horizon.</source>
  <translation>Não há um lugar, um topo, uma base e um valor para cada horizonte.</translation>
</message>
<message>
  <source>Give arrays of one length, with a row for each horizon.</source>
  <translation>Informe vetores de mesmo comprimento, com uma linha para cada horizonte.</translation>
</message>
<message>
  <source>The depths do not make intervals that run down from the surface.</source>
  <translation>As profundidades não formam intervalos que desçam a partir da superfície.</translation>
</message>
<message>
  <source>Give centimetres from 0 downwards, each bottom below its top.</source>
  <translation>Informe centímetros de 0 para baixo, com cada base abaixo do seu topo.</translation>
</message>
<message>
  <source>No horizon goes below {depth} cm, so the intervals end there.</source>
  <translation>Nenhum horizonte passa de {depth} cm, por isso os intervalos terminam ali.</translation>
</message>
<message>
  <source>The depths go below the deepest horizon, which ends at {depth} cm.</source>
  <translation>As profundidades passam do horizonte mais profundo, que termina em {depth} cm.</translation>
</message>
<message>
  <source>Ask for shallower intervals.</source>
  <translation>Peça intervalos mais rasos.</translation>
</message>
<message>
  <source>REML with Vecchia's approximation ({used} of {total} profiles, in blocks)</source>
  <translation>REML com a aproximação de Vecchia ({used} de {total} perfis, em blocos)</translation>
</message>
<message>
  <source>Profiles whose horizons lie apart, split by place: {count} ({names}).</source>
  <translation>Perfis cujos horizontes estão em lugares diferentes, separados por lugar: {count} ({names}).</translation>
</message>
<message>
  <source>Profiles that share a place, taken as one: {count} ({names}).</source>
  <translation>Perfis que ocupam o mesmo lugar, tomados como um só: {count} ({names}).</translation>
</message>
<message>
  <source>{what}: {count} (profiles {names}).</source>
  <translation>{what}: {count} (perfis: {names}).</translation>
</message>
<message>
  <source>Dropped, horizons without a readable depth</source>
  <translation>Descartados, horizontes sem profundidade legível</translation>
</message>
<message>
  <source>The depths are negative below the surface; their sign is turned.</source>
  <translation>As profundidades são negativas abaixo da superfície; seu sinal foi invertido.</translation>
</message>
<message>
  <source>Dropped, litter above the surface</source>
  <translation>Descartados, serapilheira acima da superfície</translation>
</message>
<message>
  <source>Dropped, litter above the surface, counted upwards</source>
  <translation>Descartados, serapilheira acima da superfície, medida para cima</translation>
</message>
<message>
  <source>Most horizons are upside down, with the top below the bottom (profiles {names}).</source>
  <translation>A maioria dos horizontes está invertida, com o topo abaixo da base (perfis: {names}).</translation>
</message>
<message>
  <source>Swap the fields of the top and the bottom.</source>
  <translation>Troque os campos do topo e da base.</translation>
</message>
<message>
  <source>Dropped, horizons that are upside down</source>
  <translation>Descartados, horizontes invertidos</translation>
</message>
<message>
  <source>Horizons that begin above the surface, cut at 0 cm</source>
  <translation>Horizontes que começam acima da superfície, cortados em 0 cm</translation>
</message>
<message>
  <source>The depths look like metres: these profiles end within 3 of the surface: {names}.</source>
  <translation>As profundidades parecem estar em metros: estes perfis terminam a até 3 da superfície: {names}.</translation>
</message>
<message>
  <source>Set 'Unit of the depths', or put the unit in the header, as in Top (m).</source>
  <translation>Defina 'Unidade das profundidades', ou ponha a unidade no cabeçalho, como em Topo (m).</translation>
</message>
<message>
  <source>Dropped, horizons whose depths look like metres</source>
  <translation>Descartados, horizontes cujas profundidades parecem estar em metros</translation>
</message>
<message>
  <source>Most profiles end within 3 cm. If these are metres, set 'Unit of the depths'.</source>
  <translation>A maioria dos perfis termina em até 3 cm. Se são metros, defina 'Unidade das profundidades'.</translation>
</message>
<message>
  <source>Dropped, horizons of no thickness inside a profile</source>
  <translation>Descartados, horizontes sem espessura dentro de um perfil</translation>
</message>
<message>
  <source>Horizons without a bottom, ended at the next top</source>
  <translation>Horizontes sem base, terminados no topo seguinte</translation>
</message>
<message>
  <source>Last horizons that are open or of no thickness, made 10 to 30 cm thick</source>
  <translation>Últimos horizontes abertos ou sem espessura, aos quais se deram de 10 a 30 cm</translation>
</message>
<message>
  <source>Samples at a single depth, taken as slices of 1 cm</source>
  <translation>Amostras em uma única profundidade, tomadas como fatias de 1 cm</translation>
</message>
<message>
  <source>No horizon is left.</source>
  <translation>Não resta nenhum horizonte.</translation>
</message>
<message>
  <source>Give depths in centimetres down from the surface.</source>
  <translation>Informe as profundidades em centímetros a partir da superfície.</translation>
</message>
<message>
  <source>Repeated samples of one depth, averaged</source>
  <translation>Amostras repetidas de uma profundidade, substituídas pela média</translation>
</message>
<message>
  <source>Gaps between horizons, bridged by those above and below</source>
  <translation>Lacunas entre horizontes, preenchidas a partir dos de cima e de baixo</translation>
</message>
<message>
  <source>Horizons that overlap one above, each used as the mean over its own depths</source>
  <translation>Horizontes que se sobrepõem a um de cima, cada um usado como a média de suas próprias profundidades</translation>
</message>
<message>
  <source>Search: {search}.</source>
  <translation>Busca: {search}.</translation>
</message>
<message>
  <source>Search: all profiles. So few fit in one system.</source>
  <translation>Busca: todos os perfis. Sendo poucos, cabem em um só sistema.</translation>
</message>
<message>
  <source>Search: blended patches of {count} profiles. They are smaller where those lie closer.</source>
  <translation>Busca: retalhos mesclados de {count} perfis. Eles são menores onde os perfis estão mais próximos.</translation>
</message>
<message>
  <source>Search: the {count} nearest profiles. Farther ones would carry next to no weight.</source>
  <translation>Busca: os {count} perfis mais próximos. Os mais distantes teriam peso quase nulo.</translation>
</message>
<message>
  <source>The smoothing is negative.</source>
  <translation>A suavização é negativa.</translation>
</message>
<message>
  <source>Give 0 or more; 0.1 is usual.</source>
  <translation>Informe 0 ou mais; o usual é 0,1.</translation>
</message>
<message>
  <source>Splines that would have dipped below zero, held at it: {count} (profiles {names}).</source>
  <translation>Splines que desceriam abaixo de zero, mantidas nele: {count} (perfis: {names}).</translation>
</message>
<message>
  <source>{count} rows cover only part of their interval: see their top and bottom.</source>
  <translation>{count} linhas cobrem só parte do seu intervalo: veja seus campos top e bottom.</translation>
</message>
<message>
  <source>Validation uses {count} of the {total} profiles, drawn at random with seed 0.</source>
  <translation>A validação usa {count} dos {total} perfis, sorteados com a semente 0.</translation>
</message>
<message>
  <source>whole profiles left out</source>
  <translation>perfis inteiros deixados de fora</translation>
</message>
<message>
  <source>{count} validation horizons go below all others, and are left out.</source>
  <translation>{count} horizontes de validação são mais profundos que todos os outros e ficam de fora.</translation>
</message>
<message>
  <source>The variation is taken about the mean of each depth.</source>
  <translation>A variação é tomada em torno da média de cada profundidade.</translation>
</message>
<message>
  <source>The sites have about one layer each, which shows no change with depth. So the intervals have about the same estimates, and their limits allow for a change.</source>
  <translation>Os locais têm cerca de uma camada cada, o que não mostra variação com a profundidade. Assim, os intervalos têm estimativas quase iguais, e seus limites admitem uma variação.</translation>
</message>
<message>
  <source>Few profiles reach the middle of {intervals}. The estimates there lean on the depths above and below, and their limits can hardly be checked.</source>
  <translation>Poucos perfis chegam ao meio de {intervals}. Ali as estimativas se apoiam nas profundidades de cima e de baixo, e seus limites mal podem ser conferidos.</translation>
</message>
<message>
  <source>REML, together with the effects of the covariates</source>
  <translation>REML, junto com os efeitos das covariáveis</translation>
</message>
<message>
  <source>With many tied values, a mean learnt from normal scores can be off by a tenth. If the ties lie on a bound, give it as the minimum or maximum and leave the transform automatic.</source>
  <translation>Com muitos valores empatados, uma média aprendida de escores normais pode errar em um décimo. Se os empates estão sobre um extremo, informe-o como mínimo ou máximo e deixe a transformação em automático.</translation>
</message>
<message>
  <source>{count} sites enter the fit as inequalities. The experimental variogram takes for each a value drawn beyond its limit, in keeping with its neighbours.</source>
  <translation>{count} locais entram no ajuste como desigualdades. O variograma experimental toma para cada um um valor sorteado além do seu limite, coerente com os vizinhos.</translation>
</message>
<message>
  <source>Isotropic: an anisotropy is possible, but as fitted by least squares it predicts no better.</source>
  <translation>Isotrópico: uma anisotropia é possível, mas, ajustada por mínimos quadrados, não prediz melhor.</translation>
</message>
<message>
  <source>A variogram of least-squares residuals is biased low at long lags, so the kriging variances may be too small. REML avoids this.</source>
  <translation>Um variograma de resíduos de mínimos quadrados é subestimado nas distâncias longas, e as variâncias de krigagem podem ficar pequenas demais. O REML evita isso.</translation>
</message>
<message>
  <source>{method}, with weak priors on the parameters</source>
  <translation>{method}, com distribuições a priori fracas para os parâmetros</translation>
</message>
<message>
  <source>least squares weighted by {weights}, estimator: {estimator}, {lags}</source>
  <translation>mínimos quadrados ponderados por {weights}, estimador: {estimator}, {lags}</translation>
</message>
<message>
  <source>The variogram is deconvolved: REML fits that of points, through its means over the samples' land. An anisotropy is fitted only if asked for, and so is a transform where all samples are measurements.</source>
  <translation>O variograma é deconvoluído: o REML ajusta o dos pontos, por meio de suas médias nas áreas das amostras. Só se ajusta anisotropia a pedido; o mesmo vale para uma transformação quando todas as amostras são medições.</translation>
</message>
<message>
  <source>Bulking hides the variation from core to core, so the nugget is held at 0 and a single core may lie outside the limits. Add some point samples, or hold the nugget at a known value.</source>
  <translation>A amostra composta esconde a variação entre subamostras; por isso a pepita é fixada em 0, e uma subamostra isolada pode cair fora dos limites. Acrescente algumas amostras pontuais, ou fixe a pepita em um valor conhecido.</translation>
</message>
<message>
  <source>From lag {first} to {last} the curve lies above the points.</source>
  <translation>Da distância {first} à {last}, a curva fica acima dos pontos.</translation>
</message>
<message>
  <source>From lag {first} to {last} the curve lies below the points.</source>
  <translation>Da distância {first} à {last}, a curva fica abaixo dos pontos.</translation>
</message>
<message>
  <source>REML fits the samples themselves, not these points, and heeds the closest pairs most, as kriging does.</source>
  <translation>O REML ajusta as próprias amostras, não estes pontos, e dá mais atenção aos pares mais próximos, como faz a krigagem.</translation>
</message>
<message>
  <source>At short lags a few extreme values or a dense cluster can move the points.</source>
  <translation>Em distâncias curtas, poucos valores extremos ou um agrupamento denso podem deslocar os pontos.</translation>
</message>
<message>
  <source>At long lags the points rest on a few stretches of land, however many their pairs, and rise or fall together by chance.</source>
  <translation>Em distâncias longas, os pontos dependem de poucos trechos de terreno, por mais pares que tenham, e sobem ou descem juntos ao acaso.</translation>
</message>
<message>
  <source>The points are also too low: fitting the drift took some of the variation out of the residuals, which REML allows for.</source>
  <translation>Os pontos também estão baixos demais: o ajuste da deriva tirou dos resíduos parte da variação, o que o REML leva em conta.</translation>
</message>
<message>
  <source>The curve also averages all directions alike, while the pairs may lie mostly in one.</source>
  <translation>A curva também pesa todas as direções por igual, enquanto os pares podem estar quase todos em uma.</translation>
</message>
<message>
  <source>Judge the model by its validation.</source>
  <translation>Julgue o modelo pela sua validação.</translation>
</message>
<message>
  <source>The samples lie in {count} passes, each with an offset of its own (standard deviation {deviation} on the model's scale; the log-likelihood rises by {gain}). The offsets are taken as errors of the logger, and filtered out of the map.</source>
  <translation>As amostras estão em {count} passadas, cada uma com um desvio próprio (desvio padrão de {deviation} na escala do modelo; a log-verossimilhança sobe {gain}). Os desvios são tomados como erros do registrador e filtrados do mapa.</translation>
</message>
<message>
  <source>No trend: the probability of one is {share} %.</source>
  <translation>Sem tendência: a probabilidade de haver uma é de {share} %.</translation>
</message>
<message>
  <source>Trend: linear. The probability of a trend is {share} %.</source>
  <translation>Tendência: linear. A probabilidade de haver tendência é de {share} %.</translation>
</message>
<message>
  <source>Trend: quadratic. The probability of a trend is {share} %.</source>
  <translation>Tendência: quadrática. A probabilidade de haver tendência é de {share} %.</translation>
</message>
<message>
  <source>Isotropic: these samples cannot show a direction.</source>
  <translation>Isotrópico: estas amostras não permitem revelar uma direção.</translation>
</message>
<message>
  <source>An anisotropy (azimuth {azimuth}°, ratio {ratio}) has a probability of {share} %.</source>
  <translation>Uma anisotropia (azimute {azimuth}°, razão {ratio}) tem probabilidade de {share} %.</translation>
</message>
<message>
  <source>Isotropic.</source>
  <translation>Isotrópico.</translation>
</message>
<message>
  <source>Anisotropy: geometric, with the ratio {ratio}, the mean over both possibilities.</source>
  <translation>Anisotropia: geométrica, com a razão {ratio}, a média entre as duas possibilidades.</translation>
</message>
<message>
  <source>Offset: {offset}, chosen because a logarithm takes no zero or negative value.</source>
  <translation>Constante somada: {offset}, escolhida porque o logaritmo não aceita zero nem valor negativo.</translation>
</message>
<message>
  <source>No transform: a skewness of {skewness} in {count} values does not call for one.</source>
  <translation>Sem transformação: uma assimetria de {skewness} em {count} valores não a exige.</translation>
</message>
<message>
  <source>Transform: {transform}, with a probability of {share} %. The skewness is {skewness}.</source>
  <translation>Transformação: {transform}, com probabilidade de {share} %. A assimetria é {skewness}.</translation>
</message>
<message>
  <source>No transform, with a probability of {share} %. The skewness is {skewness}.</source>
  <translation>Sem transformação, com probabilidade de {share} %. A assimetria é {skewness}.</translation>
</message>
<message>
  <source>Shape: {shape}, chosen by AIC from {count} shapes.</source>
  <translation>Forma: {shape}, escolhida pelo AIC entre {count} formas.</translation>
</message>
<message>
  <source>Shape: {shape}; no other was tried.</source>
  <translation>Forma: {shape}; nenhuma outra foi testada.</translation>
</message>
<message>
  <source>Shape: {shape}, the most probable of {count} shapes.</source>
  <translation>Forma: {shape}, a mais provável de {count} formas.</translation>
</message>
<message>
  <source>The model is given, so the settings of its fit have no effect.</source>
  <translation>O modelo foi dado, e por isso as opções de ajuste não têm efeito.</translation>
</message>
<message>
  <source>Bounds: {span}. Estimates and limits are the mean and quantiles of a distribution that ends there, and a sample on a bound counts as an inequality.</source>
  <translation>Extremos: {span}. As estimativas e os limites são a média e os quantis de uma distribuição que termina ali, e uma amostra sobre um extremo conta como desigualdade.</translation>
</message>
<message>
  <source>The error variances follow the values, which would pull the map towards the readings with small ones. That part of their differences is evened out.</source>
  <translation>As variâncias de erro acompanham os valores, o que puxaria o mapa para as leituras de variância pequena. Essa parte de suas diferenças é nivelada.</translation>
</message>
<message>
  <source>The error variances follow the values, which pulls the map towards the readings with small ones. Leave the model to be fitted, which corrects that.</source>
  <translation>As variâncias de erro acompanham os valores, o que puxa o mapa para as leituras de variância pequena. Deixe o modelo ser ajustado, o que corrige isso.</translation>
</message>
<message>
  <source>Simple kriging, with the known mean {mean}.</source>
  <translation>Krigagem simples, com a média conhecida {mean}.</translation>
</message>
<message>
  <source>Modelled as {variable}.</source>
  <translation>Modelado como {variable}.</translation>
</message>
<message>
  <source>The variogram does not belong to {variable}: it reaches {reached}, and the variance is {variance}.</source>
  <translation>O variograma não pertence a {variable}: chega a {reached}, e a variância é {variance}.</translation>
</message>
<message>
  <source>Give a variogram of the transformed values, or set the transform to none.</source>
  <translation>Informe um variograma dos valores transformados, ou defina a transformação como nenhuma.</translation>
</message>
<message>
  <source>Of the model and the layer only one has a known distance unit; they are taken to share it.</source>
  <translation>Entre o modelo e a camada, só um tem unidade de distância conhecida; considera-se que é a mesma.</translation>
</message>
<message>
  <source>The model's distances are converted from {source} to {target}.</source>
  <translation>As distâncias do modelo são convertidas de {source} para {target}.</translation>
</message>
<message>
  <source>The model file was fitted to the field '{field}'.</source>
  <translation>O arquivo de modelo foi ajustado ao campo '{field}'.</translation>
</message>
<message>
  <source>The trend differs from the one that the model file was fitted with.</source>
  <translation>A tendência difere daquela com que o arquivo de modelo foi ajustado.</translation>
</message>
<message>
  <source>The model file's variogram belongs to another transform: {transform}.</source>
  <translation>O variograma do arquivo de modelo pertence a outra transformação: {transform}.</translation>
</message>
<message>
  <source>Set the transform to automatic, or fit a new model.</source>
  <translation>Defina a transformação como automática, ou ajuste um novo modelo.</translation>
</message>
<message>
  <source>The model file was fitted with the covariates {names}, but {count} are given.</source>
  <translation>O arquivo de modelo foi ajustado com as covariáveis {names}, mas foram informadas {count}.</translation>
</message>
<message>
  <source>Give the same covariate rasters, or fit a new model.</source>
  <translation>Informe os mesmos rasters de covariáveis, ou ajuste um novo modelo.</translation>
</message>
<message>
  <source>The model file was fitted without covariates, so the variances may be too large.</source>
  <translation>O arquivo de modelo foi ajustado sem covariáveis, e as variâncias podem ficar grandes demais.</translation>
</message>
<message>
  <source>{count} values lie outside the model file's normal scores, and count as {low} or {high}.</source>
  <translation>{count} valores estão fora dos escores normais do arquivo de modelo e contam como {low} ou {high}.</translation>
</message>
<message>
  <source>The model file was learnt from covariates, and has no trend or linear drift.</source>
  <translation>O arquivo de modelo foi aprendido de covariáveis e não tem tendência nem deriva linear.</translation>
</message>
<message>
  <source>Use it in 'Krige' with those settings automatic, or fit a new model.</source>
  <translation>Use-o em 'Krigar' com essas opções em automático, ou ajuste um novo modelo.</translation>
</message>
<message>
  <source>The covariates are matched to the model file's by their order: {pairs}.</source>
  <translation>As covariáveis são associadas às do arquivo de modelo pela ordem: {pairs}.</translation>
</message>
<message>
  <source>The covariates are not used: none varies among the samples.</source>
  <translation>As covariáveis não são usadas: nenhuma varia entre as amostras.</translation>
</message>
<message>
  <source>The samples have no table of covariates.</source>
  <translation>As amostras não têm tabela de covariáveis.</translation>
</message>
<message>
  <source>Give one.</source>
  <translation>Informe uma.</translation>
</message>
<message>
  <source>Of the variance, the covariates carry {effects} %, the spatial pattern {spatial} % and the nugget {nugget} %. The covariates' part is shared by: {names}. Trees have {forest} % of the weight in the mean. The leave-one-out error is {ratio} of that without covariates.</source>
  <translation>Da variância, as covariáveis respondem por {effects} %, o padrão espacial por {spatial} % e a pepita por {nugget} %. A parte das covariáveis é dividida entre: {names}. As árvores têm {forest} % do peso na média. O erro deixando uma de fora é {ratio} do obtido sem covariáveis.</translation>
</message>
<message>
  <source>The errors and the points differ in number.</source>
  <translation>Os erros e os pontos diferem em número.</translation>
</message>
<message>
  <source>Give one error for each point.</source>
  <translation>Informe um erro para cada ponto.</translation>
</message>
<message>
  <source>The variance is not scaled locally: there are too few held-out errors.</source>
  <translation>A variância não é ajustada localmente: há poucos erros de validação.</translation>
</message>
<message>
  <source>The variance is not scaled locally: the held-out errors are alike everywhere.</source>
  <translation>A variância não é ajustada localmente: os erros de validação são semelhantes em toda parte.</translation>
</message>
<message>
  <source>The variance follows the held-out errors of the {count} nearest samples, by a factor mostly from {low} to {high}. The log-likelihood gains {gain}.</source>
  <translation>A variância acompanha os erros de validação das {count} amostras mais próximas, por um fator quase sempre de {low} a {high}. A log-verossimilhança ganha {gain}.</translation>
</message>
<message>
  <source>Left out, since hardly any sample has a value: {names}.</source>
  <translation>Deixadas de fora, pois quase nenhuma amostra tem valor: {names}.</translation>
</message>
<message>
  <source>Left out, since the value is the same at every sample: {names}.</source>
  <translation>Deixadas de fora, pois o valor é o mesmo em todas as amostras: {names}.</translation>
</message>
<message>
  <source>Left out, since nearly every sample has a class of its own: {names}.</source>
  <translation>Deixadas de fora, pois quase toda amostra tem uma classe só sua: {names}.</translation>
</message>
<message>
  <source>Left out, since they repeat an earlier covariate: {names}.</source>
  <translation>Deixadas de fora, pois repetem uma covariável anterior: {names}.</translation>
</message>
<message>
  <source>Gaps at samples were filled from the nearest samples in: {names}.</source>
  <translation>As lacunas nas amostras foram preenchidas com as amostras mais próximas em: {names}.</translation>
</message>
<message>
  <source>These look like class codes, so they were used as classes as well as numbers: {names}. If they are classes, give them as such.</source>
  <translation>Estas parecem códigos de classe, e por isso foram usadas como classes e como números: {names}. Se forem classes, informe-as como tais.</translation>
</message>
<message>
  <source>Search: {search}. So few fit in one system, which leaves no seams.</source>
  <translation>Busca: {search}. Sendo poucas, cabem em um só sistema, o que não deixa emendas.</translation>
</message>
<message>
  <source>Search: {search}. They are smaller where the samples lie closer.</source>
  <translation>Busca: {search}. Eles são menores onde as amostras estão mais próximas.</translation>
</message>
<message>
  <source>Search: {search}, which reach across the gaps between dense tracks or clusters.</source>
  <translation>Busca: {search}, que atravessam os vazios entre trilhas densas ou agrupamentos.</translation>
</message>
<message>
  <source>Search: {search}. The samples lie in dense tracks or clusters about {gap} apart, and the nearest alone would stripe the map.</source>
  <translation>Busca: {search}. As amostras estão em passadas ou grupos densos, a cerca de {gap} uns dos outros, e usar só as mais próximas deixaria faixas no mapa.</translation>
</message>
<message>
  <source>Search: {search}. Farther ones would carry next to no weight.</source>
  <translation>Busca: {search}. As mais distantes teriam peso quase nulo.</translation>
</message>
<message>
  <source>Both a model file and a formula are given.</source>
  <translation>Foram informados um arquivo de modelo e também uma fórmula.</translation>
</message>
<message>
  <source>Clear one of them.</source>
  <translation>Limpe um dos dois.</translation>
</message>
<message>
  <source>The fitting method or the trend is unknown.</source>
  <translation>O método de ajuste ou a tendência é desconhecido.</translation>
</message>
<message>
  <source>The method is least_squares or reml, and the trend 0, 1 or 2.</source>
  <translation>O método é least_squares ou reml, e a tendência é 0, 1 ou 2.</translation>
</message>
<message>
  <source>An azimuth or a ratio is held fixed, but the anisotropy is set to none.</source>
  <translation>Um azimute ou uma razão foi fixado, mas a anisotropia está definida como nenhuma.</translation>
</message>
<message>
  <source>trend and covariates</source>
  <translation>tendência e covariáveis</translation>
</message>
<message>
  <source>The model is flat at the origin and has no nugget, which makes the kriging systems unstable. A nugget of {nugget} was added, the least that gives steady estimates. Give the model a nugget, or use a spherical or Matérn shape.</source>
  <translation>O modelo é plano na origem e não tem efeito pepita, o que torna instáveis os sistemas de krigagem. Foi somado um efeito pepita de {nugget}, o menor que dá estimativas estáveis. Dê ao modelo um efeito pepita, ou use a forma esférica ou de Matérn.</translation>
</message>
<message>
  <source>The parcels and the samples differ in number.</source>
  <translation>O número de nomes de talhão difere do de amostras.</translation>
</message>
<message>
  <source>Name each sample's parcel.</source>
  <translation>Indique o talhão de cada amostra.</translation>
</message>
<message>
  <source>The parcels hold too few samples to show how the soil varies within them, so all are kriged as one survey, across their borders.</source>
  <translation>Os talhões têm amostras insuficientes para mostrar como o solo varia dentro deles; por isso são todos krigados como um só levantamento, através das divisas.</translation>
</message>
<message>
  <source>Parcels that share a pooled variogram: {count}. It is fitted by REML to {sites} sites within {parcels} parcels: {formula}; transform: {transform}. Each parcel scales it by its own leave-one-out errors, as far as the parcels are seen to differ.</source>
  <translation>Talhões que compartilham um variograma conjunto: {count}. Ele é ajustado por REML a {sites} locais em {parcels} talhões: {formula}; transformação: {transform}. Cada talhão o reescala pelos próprios erros de validação cruzada, na medida em que os talhões se mostram diferentes.</translation>
</message>
<message>
  <source>Of the {total} surveyed times, {count} at even steps are mapped. Set 'Times to map'.</source>
  <translation>Das {total} épocas amostradas, são mapeadas {count} a passos regulares. Defina 'Épocas a mapear'.</translation>
</message>
<message>
  <source>a transform in time</source>
  <translation>uma transformação no tempo</translation>
</message>
<message>
  <source>Set the transform to none.</source>
  <translation>Defina a transformação como nenhuma.</translation>
</message>
<message>
  <source>One model for all times was fitted by {method}, with weak priors.</source>
  <translation>Um só modelo para todas as épocas foi ajustado por {method}, com prioris fracas.</translation>
</message>
<message>
  <source>Search in space and time: {search}.</source>
  <translation>Busca no espaço e no tempo: {search}.</translation>
</message>
<message>
  <source>Kriging in time cannot use '{name}'.</source>
  <translation>A krigagem no tempo não pode usar '{name}'.</translation>
</message>
<message>
  <source>Leave it out: the model in time has its own structures and search.</source>
  <translation>Deixe de fora: o modelo no tempo tem suas próprias estruturas e busca.</translation>
</message>
<message>
  <source>All the samples are of one time, {time}.</source>
  <translation>Todas as amostras são de uma só época, {time}.</translation>
</message>
<message>
  <source>Leave the field of the time empty, to map them as one survey.</source>
  <translation>Deixe vazio o campo da época, para mapeá-las como um só levantamento.</translation>
</message>
<message>
  <source>The model is for another kind of times or depths than these samples have.</source>
  <translation>O modelo é para outro tipo de épocas ou de profundidades que o destas amostras.</translation>
</message>
<message>
  <source>Give dates or years, and horizons or none, as for its fit; or fit a new model.</source>
  <translation>Informe datas ou anos, com ou sem horizontes, como no ajuste; ou ajuste um novo modelo.</translation>
</message>
<message>
  <source>A change is not measured at any one site, so it cannot be cross-validated.</source>
  <translation>Uma mudança não é medida em nenhum local isolado, por isso não admite validação cruzada.</translation>
</message>
<message>
  <source>Assess the maps of the surveys.</source>
  <translation>Avalie os mapas dos levantamentos.</translation>
</message>
<message>
  <source>A term of the model in time is not valid.</source>
  <translation>Um termo do modelo no tempo não é válido.</translation>
</message>
<message>
  <source>Give variograms with a sill, and to a metric term only that in space.</source>
  <translation>Informe variogramas com patamar e, para um termo métrico, apenas o do espaço.</translation>
</message>
<message>
  <source>single visits</source>
  <translation>visitas isoladas</translation>
</message>
<message>
  <source>whole sites</source>
  <translation>locais inteiros</translation>
</message>
<message>
  <source>Cross-validation uses {count} of the {total} samples, drawn with seed 0.</source>
  <translation>A validação cruzada usa {count} das {total} amostras, sorteadas com a semente 0.</translation>
</message>
<message>
  <source>With single visits held out, and the same sites known at other times, the estimates are off by {rmse}, and the limits held {coverage} %.</source>
  <translation>Retirando visitas isoladas, com os mesmos locais conhecidos em outras épocas, as estimativas erram em {rmse}, e os limites contiveram {coverage} %.</translation>
</message>
<message>
  <source>Forecast: {times} lies outside the surveys, which run from {first} to {last}. The model knows no trend or season there, and falls back towards the long-run mean. Validation does not test it.</source>
  <translation>Previsão: {times} está fora dos levantamentos, que vão de {first} a {last}. Ali o modelo não conhece tendência nem estação, e retorna à média de longo prazo. A validação não testa isso.</translation>
</message>
<message>
  <source>There is not one readable time for each sample.</source>
  <translation>Não há uma época legível para cada amostra.</translation>
</message>
<message>
  <source>Give dates such as 2024-05-17, years or plain numbers.</source>
  <translation>Informe datas como 2024-05-17, anos ou números simples.</translation>
</message>
<message>
  <source>Classes need a label for each sample, and no thresholds.</source>
  <translation>As classes precisam de um rótulo para cada amostra, e de nenhum limiar.</translation>
</message>
<message>
  <source>Give either the thresholds or the labels.</source>
  <translation>Informe os limiares ou os rótulos, não ambos.</translation>
</message>
<message>
  <source>Indicators are the same on any scale: no transform, mean or bound is used.</source>
  <translation>Indicadores são iguais em qualquer escala: não se usa transformação, média nem limite.</translation>
</message>
<message>
  <source>Only the model file's variogram is used, and it was fitted with another trend or other covariates. Give the same ones, or clear the model file.</source>
  <translation>Só o variograma do arquivo de modelo é usado, e ele foi ajustado com outra tendência ou outras covariáveis. Informe as mesmas, ou limpe o arquivo de modelo.</translation>
</message>
<message>
  <source>'{name}' must be greater than zero.</source>
  <translation>'{name}' deve ser maior que zero.</translation>
</message>
<message>
  <source>Give a number, or leave it empty.</source>
  <translation>Informe um número, ou deixe vazio.</translation>
</message>
<message>
  <source>Without thresholds no probabilities are mapped. Those of exceeding the quartiles are validated, as a test of the distributions behind the confidence limits.</source>
  <translation>Sem limiares, nenhuma probabilidade é mapeada. As de exceder os quartis são validadas, como teste das distribuições por trás dos limites de confiança.</translation>
</message>
<message>
  <source>With a given model the probabilities are left as kriged. To adjust them by how they come true, set 'Calibrate the probabilities' to on.</source>
  <translation>Com um modelo dado, as probabilidades ficam como foram krigadas. Para ajustá-las pelo quanto se confirmam, ative 'Calibrar as probabilidades'.</translation>
</message>
<message>
  <source>Away from the samples, calibration turns kriged probabilities of 0, 10, 50, 90 and 100 % into {values} %.</source>
  <translation>Longe das amostras, a calibração transforma as probabilidades krigadas de 0, 10, 50, 90 e 100 % em {values} %.</translation>
</message>
<message>
  <source>The model {formula} is unbounded: it has no sill, and so the field has no variance.</source>
  <translation>O modelo {formula} é ilimitado: não tem patamar, e assim o campo não tem variância.</translation>
</message>
<message>
  <source>Use a shape with a sill, such as spherical or exponential, with a long range or a trend if need be.</source>
  <translation>Use uma forma com patamar, como a esférica ou a exponencial, com alcance longo ou tendência, se preciso.</translation>
</message>
<message>
  <source>The known mean is not used: normal scores have a mean of 0.</source>
  <translation>A média conhecida não é usada: os escores normais têm média 0.</translation>
</message>
<message>
  <source>Normal scores have a variance of 1, not {sill}, so the variogram becomes {formula}.</source>
  <translation>Os escores normais têm variância 1, e não {sill}; assim o variograma passa a ser {formula}.</translation>
</message>
<message>
  <source>At {count} places the series left the range of the anamorphosis, and the estimate was set to its end.</source>
  <translation>Em {count} lugares a série saiu do intervalo da anamorfose, e a estimativa foi fixada no extremo dele.</translation>
</message>
<message>
  <source>The MSDR is {msdr}, far from 1: the variances do not match the real errors.</source>
  <translation>A MSDR é {msdr}, longe de 1: as variâncias não correspondem aos erros reais.</translation>
</message>
<message>
  <source>The variances (MSDR {msdr}) hold only on average, since they ignore the values nearby: for the error at one place, use the confidence limits.</source>
  <translation>As variâncias (MSDR {msdr}) só valem em média, pois ignoram os valores próximos: para o erro em um lugar, use os limites de confiança.</translation>
</message>
<message>
  <source>The threshold {threshold} is the samples' least or greatest value, which the modelled means of blocks only approach. Its probability is therefore that of exceeding it in over half of the block, and not in the block's mean.</source>
  <translation>O limiar {threshold} é o menor ou o maior valor das amostras, do qual as médias modeladas dos blocos apenas se aproximam. Sua probabilidade é, portanto, a de excedê-lo em mais da metade do bloco, e não na média do bloco.</translation>
</message>
<message>
  <source>The anamorphosis has {order} Hermite polynomials, which hold {share} % of the variance.</source>
  <translation>A anamorfose tem {order} polinômios de Hermite, que contêm {share} % da variância.</translation>
</message>
<message>
  <source>{count} samples are tied or below a detection limit. Their normal scores are taken as known only within an interval, and estimated from their neighbours.</source>
  <translation>{count} amostras estão empatadas ou abaixo de um limite de detecção. Seus escores normais são tidos como conhecidos só dentro de um intervalo, e estimados a partir dos vizinhos.</translation>
</message>
<message>
  <source>Indicator kriging of classes</source>
  <translation>Krigagem indicatriz de classes</translation>
</message>
<message>
  <source>The field '{field}' has {count} different values, too many for classes.</source>
  <translation>O campo '{field}' tem {count} valores diferentes, demais para classes.</translation>
</message>
<message>
  <source>For measurements, give one or more thresholds. For classes, merge the rare ones.</source>
  <translation>Para medições, informe um ou mais limiares. Para classes, junte as raras.</translation>
</message>
<message>
  <source>The field '{field}' has fewer than two classes.</source>
  <translation>O campo '{field}' tem menos de duas classes.</translation>
</message>
<message>
  <source>These classes have under 10 samples, so their probabilities are rough: {names}.</source>
  <translation>Estas classes têm menos de 10 amostras, e suas probabilidades são grosseiras: {names}.</translation>
</message>
<message>
  <source>Dropped, without a class: {count} (feature ids {ids}).</source>
  <translation>Descartadas, sem classe: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Over a block the result is the expected share of its area, not the probability for its mean. Disjunctive kriging gives the latter.</source>
  <translation>Em um bloco, o resultado é a fração esperada de sua área, não a probabilidade para sua média. A krigagem disjuntiva dá esta última.</translation>
</message>
<message>
  <source>No validation point has any of the samples' classes.</source>
  <translation>Nenhum ponto de validação tem alguma das classes das amostras.</translation>
</message>
<message>
  <source>Check the field of the validation points.</source>
  <translation>Confira o campo dos pontos de validação.</translation>
</message>
<message>
  <source>No sample has these classes of the validation points, so they count as misses: {names}.</source>
  <translation>Nenhuma amostra tem estas classes dos pontos de validação, que por isso contam como erros: {names}.</translation>
</message>
<message>
  <source>No indicator was kriged for {missing}.</source>
  <translation>Nenhum indicador foi krigado para {missing}.</translation>
</message>
<message>
  <source>Give it among the thresholds, or use disjunctive kriging.</source>
  <translation>Inclua-o entre os limiares, ou use a krigagem disjuntiva.</translation>
</message>
<message>
  <source>The model file has no variogram for {missing}, only for {present}.</source>
  <translation>O arquivo de modelo não tem variograma para {missing}, só para {present}.</translation>
</message>
<message>
  <source>Give the same thresholds or classes, or fit a new model.</source>
  <translation>Informe os mesmos limiares ou classes, ou ajuste um novo modelo.</translation>
</message>
<message>
  <source>There are {formulas} formulas for {count} indicators.</source>
  <translation>Há {formulas} fórmulas para {count} indicatrizes.</translation>
</message>
<message>
  <source>Give one for all, or one for each.</source>
  <translation>Informe uma para todas, ou uma para cada.</translation>
</message>
<message>
  <source>Order relations were corrected at {count} of {places} places, where the kriged values left 0 to 1 or disagreed with each other: by {mean} on average and {largest} at most.</source>
  <translation>As relações de ordem foram corrigidas em {count} de {places} lugares, onde os valores krigados saíam de 0 a 1 ou discordavam entre si: em {mean} na média e {largest} no máximo.</translation>
</message>
<message>
  <source>No validation point could be predicted.</source>
  <translation>Nenhum ponto de validação pôde ser predito.</translation>
</message>
<message>
  <source>Widen the search radius, or clear the validation points.</source>
  <translation>Aumente o raio de busca, ou retire os pontos de validação.</translation>
</message>
<message>
  <source>For {events} the stated probabilities depart from the observed frequencies.</source>
  <translation>Para {events}, as probabilidades indicadas se afastam das frequências observadas.</translation>
</message>
<message>
  <source>For {events} the map tells hardly more than the overall frequency does.</source>
  <translation>Para {events}, o mapa diz pouco mais que a frequência geral.</translation>
</message>
<message>
  <source>For {events} the map shows only where the probability is higher or lower, and seldom settles a place. Sample more densely.</source>
  <translation>Para {events}, o mapa só mostra onde a probabilidade é maior ou menor, e raramente decide um local. Amostre mais densamente.</translation>
</message>
<message>
  <source>There are only {count} sites. Probabilities from under 100 are rough.</source>
  <translation>Há apenas {count} locais. Probabilidades com menos de 100 são grosseiras.</translation>
</message>
<message>
  <source>{share} % of the map is extrapolation, far from any sample. Validation says nothing of the probabilities there, however sure they look: mask that land.</source>
  <translation>{share} % do mapa é extrapolação, longe de qualquer amostra. A validação nada diz sobre as probabilidades ali, por mais certas que pareçam: mascare essa área.</translation>
</message>
<message>
  <source>In validation ({scheme}), on samples that were held back, the stated probabilities lie on average {gap} from how often the events really happened. They err {skill} % less (Brier score) than one probability for the whole land would.</source>
  <translation>Na validação ({scheme}), em amostras deixadas de fora, as probabilidades declaradas ficam em média a {gap} da frequência com que os eventos de fato ocorreram. Elas erram {skill} % menos (escore de Brier) do que erraria uma só probabilidade para toda a área.</translation>
</message>
<message>
  <source>The map is informative for some events only.</source>
  <translation>O mapa é informativo apenas para alguns eventos.</translation>
</message>
<message>
  <source>Its probabilities are honest, as far as the samples can show.</source>
  <translation>Suas probabilidades são fiéis, até onde as amostras permitem ver.</translation>
</message>
<message>
  <source>Its probabilities do not come true as stated.</source>
  <translation>Suas probabilidades não se confirmam como declaradas.</translation>
</message>
<message>
  <source>Too few separate places were sampled to check its probabilities.</source>
  <translation>Poucos lugares distintos foram amostrados para verificar suas probabilidades.</translation>
</message>
<message>
  <source>{low} to {high}</source>
  <translation>{low} a {high}</translation>
</message>
<message>
  <source>Each is one body of soil, in {count} slices about as thick as the horizons; volumes count the slices that exceed a threshold.</source>
  <translation>Cada uma é um só corpo de solo, em {count} fatias com aproximadamente a espessura dos horizontes; os volumes contam as fatias que excedem um limiar.</translation>
</message>
<message>
  <source>That is of the model: these realizations do not pass through the samples.</source>
  <translation>Isso vale para o modelo: estas realizações não passam pelas amostras.</translation>
</message>
<message>
  <source>The field may not be normal on the model's scale: try the normal score.</source>
  <translation>O campo pode não ser normal na escala do modelo: tente o escore normal.</translation>
</message>
<message>
  <source>{value} is taken as the minimum, since a tenth or more of the samples have it.</source>
  <translation>{value} é tomado como o mínimo, pois um décimo ou mais das amostras tem esse valor.</translation>
</message>
<message>
  <source>Transform: normal score, because a tenth or more of the samples share a value.</source>
  <translation>Transformação: escore normal, porque um décimo ou mais das amostras têm o mesmo valor.</translation>
</message>
<message>
  <source>There are no samples to fit a model to.</source>
  <translation>Não há amostras às quais ajustar um modelo.</translation>
</message>
<message>
  <source>Give samples, a model file or a formula.</source>
  <translation>Informe amostras, um arquivo de modelo ou uma fórmula.</translation>
</message>
<message>
  <source>That transform needs samples, or a model file that was made with it.</source>
  <translation>Essa transformação exige amostras, ou um arquivo de modelo feito com ela.</translation>
</message>
<message>
  <source>Set the transform to automatic, or give the samples.</source>
  <translation>Defina a transformação como automática, ou informe as amostras.</translation>
</message>
<message>
  <source>Probabilities and areas from under 50 realizations are rough.</source>
  <translation>Probabilidades e áreas com menos de 50 realizações são grosseiras.</translation>
</message>
<message>
  <source>Simulation needs samples in a plane.</source>
  <translation>A simulação precisa de amostras em um plano.</translation>
</message>
<message>
  <source>Give x and y only.</source>
  <translation>Informe apenas x e y.</translation>
</message>
<message>
  <source>Depth intervals need horizons.</source>
  <translation>Intervalos de profundidade exigem horizontes.</translation>
</message>
<message>
  <source>Give each sample's depths.</source>
  <translation>Informe as profundidades de cada amostra.</translation>
</message>
<message>
  <source>Realizations in depth always pass through the horizons.</source>
  <translation>As realizações em profundidade sempre passam pelos horizontes.</translation>
</message>
<message>
  <source>For unconditional fields, choose one depth.</source>
  <translation>Para campos não condicionais, escolha uma profundidade.</translation>
</message>
<message>
  <source>The depth intervals overlap, so their soil would count twice.</source>
  <translation>Os intervalos de profundidade se sobrepõem, e seu solo contaria duas vezes.</translation>
</message>
<message>
  <source>Give intervals that follow one another.</source>
  <translation>Informe intervalos consecutivos.</translation>
</message>
<message>
  <source>{count} Gaussian realizations were drawn by spectral turning bands, with the seed {seed}.</source>
  <translation>Foram geradas {count} realizações gaussianas por bandas rotativas espectrais, com a semente {seed}.</translation>
</message>
<message>
  <source>Tied values were taken as intervals of normal scores, so that the realizations keep the share of each. The latent field's variogram is {formula}.</source>
  <translation>Os valores empatados foram tomados como intervalos de escores normais, para que as realizações mantenham a proporção de cada um. O variograma do campo latente é {formula}.</translation>
</message>
<message>
  <source>The number of realizations must be from 1 to {limit}.</source>
  <translation>O número de realizações deve ser de 1 a {limit}.</translation>
</message>
<message>
  <source>A few hundred fix a probability to within a few per cent.</source>
  <translation>Algumas centenas fixam uma probabilidade com erro de poucos por cento.</translation>
</message>
<message>
  <source>The model has a drift, whose coefficients can only come from samples.</source>
  <translation>O modelo tem deriva, cujos coeficientes só podem vir de amostras.</translation>
</message>
<message>
  <source>Give the samples, or use a model without a trend or covariates.</source>
  <translation>Informe as amostras, ou use um modelo sem tendência nem covariáveis.</translation>
</message>
<message>
  <source>A temporary file cannot be written: {reason}.</source>
  <translation>Não é possível gravar um arquivo temporário: {reason}.</translation>
</message>
<message>
  <source>Make room on the disk, or ask for fewer realizations.</source>
  <translation>Libere espaço no disco, ou peça menos realizações.</translation>
</message>
<message>
  <source>Polygons times thresholds times realizations exceed 50 million.</source>
  <translation>Polígonos vezes limiares vezes realizações excedem 50 milhões.</translation>
</message>
<message>
  <source>Use fewer of one of them.</source>
  <translation>Reduza um deles.</translation>
</message>
<message>
  <source>The threshold g must be greater than zero.</source>
  <translation>O limiar g deve ser maior que zero.</translation>
</message>
<message>
  <source>No two units of the soil map share a boundary.</source>
  <translation>Nenhum par de unidades do mapa de solos tem limite em comum.</translation>
</message>
<message>
  <source>The probability is {accurate} % that the line is sharp and accurate, {inaccurate} % that it is sharp but misplaced, and {gradual} % that any change is gradual.</source>
  <translation>A probabilidade é de {accurate} % de que a linha seja abrupta e precisa, de {inaccurate} % de que seja abrupta mas deslocada, e de {gradual} % de que qualquer mudança seja gradual.</translation>
</message>
<message>
  <source>The probability that the two variograms differ is {share} %.</source>
  <translation>A probabilidade de que os dois variogramas difiram é de {share} %.</translation>
</message>
<message>
  <source>Too few samples lie near {count} delineations, whose type rests on the units' levels and the map's other lines: {names}.</source>
  <translation>Há poucas amostras perto de {count} limites, cujo tipo se baseia nos níveis das unidades e nas outras linhas do mapa: {names}.</translation>
</message>
<message>
  <source>Delineations: {types}.</source>
  <translation>Limites: {types}.</translation>
</message>
<message>
  <source>Overall</source>
  <translation>Geral</translation>
</message>
<message>
  <source>In uncertainty zones</source>
  <translation>Nas zonas de incerteza</translation>
</message>
<message>
  <source>Near gradual transitions</source>
  <translation>Perto de transições graduais</translation>
</message>
<message>
  <source>Elsewhere</source>
  <translation>No restante</translation>
</message>
<message>
  <source>Too few samples could be validated to tell if the soil map helps.</source>
  <translation>Poucas amostras puderam ser validadas para dizer se o mapa de solos ajuda.</translation>
</message>
<message>
  <source>The soil map does not help, so the estimates are made without it.</source>
  <translation>O mapa de solos não ajuda, por isso as estimativas são feitas sem ele.</translation>
</message>
<message>
  <source>The soil map does not help: the mean squared error is {mse} with it and {plain} without it. Leave the soil map out.</source>
  <translation>O mapa de solos não ajuda: o erro quadrático médio é {mse} com ele e {plain} sem ele. Deixe o mapa de solos de fora.</translation>
</message>
<message>
  <source>The soil map helps: the mean squared error is {mse} with it and {plain} without it.</source>
  <translation>O mapa de solos ajuda: o erro quadrático médio é {mse} com ele e {plain} sem ele.</translation>
</message>
<message>
  <source>The soil map may help: the mean squared error is {mse} with it and {plain} without it, a difference that chance could give.</source>
  <translation>O mapa de solos talvez ajude: o erro quadrático médio é {mse} com ele e {plain} sem ele, diferença que o acaso poderia dar.</translation>
</message>
<message>
  <source>Sharp, accurately mapped</source>
  <translation>Abrupto, mapeado com precisão</translation>
</message>
<message>
  <source>Sharp, inaccurately mapped</source>
  <translation>Abrupto, mapeado sem precisão</translation>
</message>
<message>
  <source>Gradual, similar variograms</source>
  <translation>Gradual, variogramas semelhantes</translation>
</message>
<message>
  <source>Gradual, different variograms</source>
  <translation>Gradual, variogramas diferentes</translation>
</message>
<message>
  <source>The delineation {name} has the unknown type '{type}'.</source>
  <translation>O limite {name} tem o tipo desconhecido '{type}'.</translation>
</message>
<message>
  <source>The zone of the delineation {name} runs from {d_a} to {d_b}.</source>
  <translation>A zona do limite {name} vai de {d_a} a {d_b}.</translation>
</message>
<message>
  <source>d_a must be below d_b. Distances are negative in unit_a, as in −200 and 300.</source>
  <translation>d_a deve ser menor que d_b. As distâncias são negativas em unit_a, como em −200 e 300.</translation>
</message>
<message>
  <source>A model of the whole survey is fitted for the land that lacks a unit.</source>
  <translation>Um modelo de todo o levantamento é ajustado para a área sem unidade.</translation>
</message>
<message>
  <source>'{name}' is not a method.</source>
  <translation>'{name}' não é um método.</translation>
</message>
<message>
  <source>The method '{name}'</source>
  <translation>O método '{name}'</translation>
</message>
<message>
  <source>{method} cannot take a minimum or a maximum.</source>
  <translation>{method} não aceita mínimo nem máximo.</translation>
</message>
<message>
  <source>With barriers, variograms within units cannot be fitted by least squares.</source>
  <translation>Com barreiras, os variogramas dentro das unidades não podem ser ajustados por mínimos quadrados.</translation>
</message>
<message>
  <source>The known mean serves only the comparison: each unit has its own.</source>
  <translation>A média conhecida serve só à comparação: cada unidade tem a sua.</translation>
</message>
<message>
  <source>This method takes every boundary as sharp, whatever the delineations say.</source>
  <translation>Este método toma todo limite como abrupto, qualquer que seja sua classificação.</translation>
</message>
<message>
  <source>Class means use no transform, drift or search. Blocks get the variance of points.</source>
  <translation>As médias de classe não usam transformação, deriva nem busca. Os blocos recebem a variância de pontos.</translation>
</message>
<message>
  <source>The threshold g is {threshold}, the diagonal of a cell of {size}.</source>
  <translation>O limiar g é {threshold}, a diagonal de uma célula de {size}.</translation>
</message>
<message>
  <source>A soil map is cross-validated only by leaving one out.</source>
  <translation>Um mapa de solos só é validado deixando uma amostra de fora por vez.</translation>
</message>
<message>
  <source>Choose that scheme, or give independent samples.</source>
  <translation>Escolha esse esquema, ou informe amostras independentes.</translation>
</message>
<message>
  <source>leave one out; folds in the zones</source>
  <translation>deixando uma de fora; partições nas zonas</translation>
</message>
<message>
  <source>With a drift, a fitting method or fixed parameters, units stay apart.</source>
  <translation>Com uma deriva, um método de ajuste ou parâmetros fixos, as unidades ficam separadas.</translation>
</message>
<message>
  <source>{count} samples lie in uncertainty zones and help to place the boundaries; {clear} of them are clearly of one soil.</source>
  <translation>{count} amostras estão em zonas de incerteza e ajudam a situar os limites; {clear} delas são claramente de um só solo.</translation>
</message>
<message>
  <source>{count} samples lie in uncertainty zones and are left out, but for {kept} in units that would otherwise have too few.</source>
  <translation>{count} amostras estão em zonas de incerteza e ficam de fora, exceto {kept} em unidades que, sem elas, teriam poucas.</translation>
</message>
<message>
  <source>pooled within the units of a soil map</source>
  <translation>conjunto, dentro das unidades de um mapa de solos</translation>
</message>
<message>
  <source>Pooled within-unit variogram: {formula}</source>
  <translation>Variograma conjunto dentro das unidades: {formula}</translation>
</message>
<message>
  <source>The units' variograms and the delineations are the model file's.</source>
  <translation>Os variogramas das unidades e os limites são os do arquivo de modelo.</translation>
</message>
<message>
  <source>The model file was fitted with the method '{saved}', and is used with '{method}'.</source>
  <translation>O arquivo de modelo foi ajustado com o método '{saved}' e é usado com '{method}'.</translation>
</message>
<message>
  <source>Units that the model file lacks take its pooled variogram: {units}.</source>
  <translation>As unidades que faltam no arquivo de modelo recebem o variograma conjunto dele: {units}.</translation>
</message>
<message>
  <source>Units without samples take the mean of the whole survey: {units}.</source>
  <translation>Unidades sem amostras recebem a média de todo o levantamento: {units}.</translation>
</message>
<message>
  <source>Units without samples are kriged from the whole survey: {units}.</source>
  <translation>Unidades sem amostras são krigadas com todo o levantamento: {units}.</translation>
</message>
<message>
  <source>Units without samples are kriged from the units that they grade into: {units}.</source>
  <translation>Unidades sem amostras são krigadas com as unidades para as quais transitam gradualmente: {units}.</translation>
</message>
<message>
  <source>No variogram could be fitted within units, so these use the whole survey's: {units}.</source>
  <translation>Não foi possível ajustar variogramas dentro das unidades; estas usam o de todo o levantamento: {units}.</translation>
</message>
<message>
  <source>In these units nearly every sample lies beyond a limit or on a bound. How far beyond is unknown, and the prediction intervals there may be too narrow: {units}.</source>
  <translation>Nestas unidades quase toda amostra está além de um limite de detecção ou sobre um mínimo ou máximo. Não se sabe o quanto além, e os intervalos de predição ali podem ser estreitos demais: {units}.</translation>
</message>
<message>
  <source>Units whose samples cannot support the drift are kriged without it: {units}.</source>
  <translation>Unidades cujas amostras não sustentam a deriva são krigadas sem ela: {units}.</translation>
</message>
<message>
  <source>Units with too few samples for a variogram borrow the pooled one: {units}.</source>
  <translation>Unidades com poucas amostras para um variograma usam o variograma conjunto: {units}.</translation>
</message>
<message>
  <source>Refined</source>
  <translation>Refinado</translation>
</message>
<message>
  <source>As published</source>
  <translation>Como publicado</translation>
</message>
<message>
  <source>Stratified</source>
  <translation>Estratificado</translation>
</message>
<message>
  <source>Stratified, pooled variogram</source>
  <translation>Estratificado, variograma conjunto</translation>
</message>
<message>
  <source>Stratified, standardized pooled variogram</source>
  <translation>Estratificado, variograma conjunto padronizado</translation>
</message>
<message>
  <source>Class means</source>
  <translation>Médias das classes</translation>
</message>
<message>
  <source>The model file was written by a newer SoilKrige.</source>
  <translation>O arquivo de modelo foi gravado por um SoilKrige mais recente.</translation>
</message>
<message>
  <source>Update the plugin.</source>
  <translation>Atualize o complemento.</translation>
</message>
<message>
  <source>The zone of the delineation {name} has no width, so it counts as accurate.</source>
  <translation>A zona do limite {name} não tem largura, e ele conta como preciso.</translation>
</message>
<message>
  <source>The delineation {name} is given more than once, in different ways.</source>
  <translation>O limite {name} é dado mais de uma vez, de modos diferentes.</translation>
</message>
<message>
  <source>Give all lines between two units the same type, d_a and d_b.</source>
  <translation>Dê a todas as linhas entre duas unidades os mesmos type, d_a e d_b.</translation>
</message>
<message>
  <source>None of the given delineations parts two units of the soil map: {names}.</source>
  <translation>Nenhum dos limites dados separa duas unidades do mapa de solos: {names}.</translation>
</message>
<message>
  <source>unit_a and unit_b must be labels of the unit field: {choices}.</source>
  <translation>unit_a e unit_b devem ser rótulos do campo das unidades: {choices}.</translation>
</message>
<message>
  <source>Given delineations that the soil map lacks are ignored: {names}.</source>
  <translation>Limites dados que não existem no mapa de solos são ignorados: {names}.</translation>
</message>
<message>
  <source>{count} delineations are taken as given, and {rest} are classified from the samples.</source>
  <translation>{count} limites são aceitos como dados, e {rest} são classificados a partir das amostras.</translation>
</message>
<message>
  <source>As given by the user.</source>
  <translation>Conforme dado pelo usuário.</translation>
</message>
<message>
  <source>By their held-out errors, kriging the units together about their own levels has {together} % of the weight, kriging them apart {apart} %, and kriging without the soil map {without} %.</source>
  <translation>Pelos seus erros de validação, krigar as unidades juntas em torno de seus próprios níveis tem {together} % do peso, krigá-las separadas, {apart} %, e krigar sem o mapa de solos, {without} %.</translation>
</message>
<message>
  <source>The model file makes no use of the soil map.</source>
  <translation>O arquivo de modelo não usa o mapa de solos.</translation>
</message>
<message>
  <source>Unmapped</source>
  <translation>Não mapeado</translation>
</message>
<message>
  <source>No sample lies in a unit of the soil map.</source>
  <translation>Nenhuma amostra está em uma unidade do mapa de solos.</translation>
</message>
<message>
  <source>Choose an area that covers the samples, and check the CRS of both.</source>
  <translation>Escolha uma área que cubra as amostras, e confira o SRC de ambas.</translation>
</message>
<message>
  <source>Samples outside the soil map or in no unit, used only for such land: {count} (feature ids {ids}).</source>
  <translation>Amostras fora do mapa de solos ou sem unidade, usadas só nessas áreas: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Samples in a gap or just outside the soil map, given the nearest unit: {count} (feature ids {ids}).</source>
  <translation>Amostras em uma lacuna ou logo fora do mapa de solos, atribuídas à unidade mais próxima: {count} (ids das feições {ids}).</translation>
</message>
<message>
  <source>Bulked samples that lie in several units serve that of their greatest share, with an error variance for the rest: {count} (feature ids {ids}).</source>
  <translation>Amostras compostas que ficam em várias unidades servem à de sua maior parte, com uma variância de erro para o resto: {count} (ids de feição {ids}).</translation>
</message>
<message>
  <source>Normal scores close the gap between the units' values, which can hide a sharp boundary. Compare with the automatic transform.</source>
  <translation>Os escores normais fecham o intervalo entre os valores das unidades, o que pode esconder um limite abrupto. Compare com a transformação automática.</translation>
</message>
<message>
  <source>Within the units of the soil map: {reason}</source>
  <translation>Dentro das unidades do mapa de solos: {reason}</translation>
</message>
<message>
  <source>{share} % of the cells lie outside the soil map or in no unit, and are estimated without it. Give the soil map as the mask to leave them out.</source>
  <translation>{share} % das células estão fora do mapa de solos ou sem unidade, e são estimadas sem ele. Use o mapa de solos como máscara para excluí-las.</translation>
</message>
<message>
  <source>The units' levels carry {share} % of the variance: they differ by a standard deviation of {size}, and each is shrunk as far as its samples are few.</source>
  <translation>Os níveis das unidades respondem por {share} % da variância: diferem por um desvio padrão de {size}, e cada um é tanto mais encolhido quanto menos amostras tem.</translation>
</message>
<message>
  <source>The soil map is empty, or has a polygon without area.</source>
  <translation>O mapa de solos está vazio, ou tem um polígono sem área.</translation>
</message>
<message>
  <source>Give each unit a list of polygons, each a list of rings, the outer first.</source>
  <translation>Dê a cada unidade uma lista de polígonos, cada um uma lista de anéis, com o externo primeiro.</translation>
</message>
<message>
  <source>These units face each other across gaps up to {width} wide, for a length of {length}, and have no delineation there: {pairs}. Unless the gaps are real, raise the gap tolerance.</source>
  <translation>Estas unidades se defrontam através de vãos de até {width} de largura, por um comprimento de {length}, e não têm limite ali: {pairs}. A menos que os vãos sejam reais, aumente a tolerância de vãos.</translation>
</message>
<message>
  <source>Own</source>
  <translation>Próprio</translation>
</message>
<message>
  <source>Pooled</source>
  <translation>Conjunto</translation>
</message>
<message>
  <source>Standardized</source>
  <translation>Padronizado</translation>
</message>
<message>
  <source>Given</source>
  <translation>Dado</translation>
</message>
<message>
  <source>Whole survey</source>
  <translation>Todo o levantamento</translation>
</message>
<message>
  <source>A model is given, but the stock of each interval needs its own.</source>
  <translation>Foi dado um modelo, mas o estoque de cada intervalo precisa do seu próprio.</translation>
</message>
<message>
  <source>Ask for one interval, or leave the model to be fitted.</source>
  <translation>Peça um só intervalo, ou deixe que o modelo seja ajustado.</translation>
</message>
<message>
  <source>Earlier survey</source>
  <translation>Levantamento anterior</translation>
</message>
<message>
  <source>The contents of the two surveys differ over fourfold. Check their units.</source>
  <translation>Os teores dos dois levantamentos diferem mais de quatro vezes. Verifique suas unidades.</translation>
</message>
<message>
  <source>Equivalent soil mass needs the bulk density of both surveys.</source>
  <translation>A massa equivalente de solo exige a densidade do solo dos dois levantamentos.</translation>
</message>
<message>
  <source>Assess the stock of each survey.</source>
  <translation>Avalie o estoque de cada levantamento.</translation>
</message>
<message>
  <source>The two stocks are of different depths.</source>
  <translation>Os dois estoques são de profundidades diferentes.</translation>
</message>
<message>
  <source>Fit both to the same interval.</source>
  <translation>Ajuste ambos ao mesmo intervalo.</translation>
</message>
<message>
  <source>Measure it in at least 5 profiles of each, or compare at a fixed depth.</source>
  <translation>Meça-a em pelo menos 5 perfis de cada um, ou compare em profundidade fixa.</translation>
</message>
<message>
  <source>Left out of the change, profiles that do not span the interval</source>
  <translation>Fora do cálculo da variação, perfis que não abrangem o intervalo</translation>
</message>
<message>
  <source>Without measured densities, compaction cannot be told from a gain. The limits of the change allow for a standard error of 5 % in the change of density, which is a guess.</source>
  <translation>Sem densidades medidas, não se distingue compactação de ganho. Os limites da variação admitem um erro padrão de 5 % na mudança da densidade, o que é uma suposição.</translation>
</message>
<message>
  <source>Equivalent soil mass is the earlier mass of fine earth at the same site, or else the mean of the six nearest. A profile that holds less is continued by its deepest values.</source>
  <translation>A massa equivalente de solo é a massa anterior de terra fina no mesmo local, ou então a média dos seis mais próximos. Um perfil com menos massa é prolongado com seus valores mais profundos.</translation>
</message>
<message>
  <source>The change is kriged from both surveys together, of {earlier} and {later} profiles. Sites that were revisited, to within a tenth of the usual spacing: {pairs}.</source>
  <translation>A variação é krigada a partir dos dois levantamentos juntos, de {earlier} e {later} perfis. Locais revisitados, a menos de um décimo do espaçamento usual: {pairs}.</translation>
</message>
<message>
  <source>Non-detects, each predicted within its limit from the horizons around it</source>
  <translation>Não detectados, cada um predito dentro de seu limite a partir dos horizontes ao redor</translation>
</message>
<message>
  <source>No stones are given, so the soil is taken to have none.</source>
  <translation>Não foram informadas pedras, por isso supõe-se que o solo não as tem.</translation>
</message>
<message>
  <source>Horizons without a value for stones, taken to have none</source>
  <translation>Horizontes sem valor de pedras, tomados como sem pedras</translation>
</message>
<message>
  <source>The unit '{unit}' is unknown.</source>
  <translation>A unidade '{unit}' é desconhecida.</translation>
</message>
<message>
  <source>Choose one of {names}.</source>
  <translation>Escolha entre {names}.</translation>
</message>
<message>
  <source>A content of {value} {unit} is impossible (profiles {names}).</source>
  <translation>Um teor de {value} {unit} é impossível (perfis {names}).</translation>
</message>
<message>
  <source>Check the unit of the content, and give any missing-value code.</source>
  <translation>Verifique a unidade do teor e informe o código de valor ausente, se houver.</translation>
</message>
<message>
  <source>The stones lie outside 0 to 100 % (profiles {names}).</source>
  <translation>As pedras estão fora de 0 a 100 % (perfis {names}).</translation>
</message>
<message>
  <source>Give them as a percentage of the volume, and give any missing-value code.</source>
  <translation>Informe-as em porcentagem do volume, e informe o código de valor ausente, se houver.</translation>
</message>
<message>
  <source>No value for stones exceeds 1, so 0.2 is read as 20 %.</source>
  <translation>Nenhum valor de pedras passa de 1, por isso 0.2 é lido como 20 %.</translation>
</message>
<message>
  <source>The bulk density is read as kg/m³.</source>
  <translation>A densidade do solo é lida em kg/m³.</translation>
</message>
<message>
  <source>Bulk densities that no soil has, taken as not measured</source>
  <translation>Densidades que nenhum solo tem, tomadas como não medidas</translation>
</message>
<message>
  <source>A bulk density of {value} is not that of a soil.</source>
  <translation>Uma densidade de {value} não é a de um solo.</translation>
</message>
<message>
  <source>Give it in g/cm³, such as 1.3, and leave it blank where it was not measured.</source>
  <translation>Informe-a em g/cm³, como 1.3, e deixe em branco onde não foi medida.</translation>
</message>
<message>
  <source>BULK DENSITY IS ASSUMED for {share} % of the stock, as {density} g/cm³ on average. The stock is wrong by as much as that is. The limits allow for a standard error of 15 % in it, which is a guess: measure the density before you report these figures.</source>
  <translation>A DENSIDADE DO SOLO É SUPOSTA para {share} % do estoque, em média {density} g/cm³. O estoque erra tanto quanto ela. Os limites admitem nela um erro padrão de 15 %, o que é uma suposição: meça a densidade antes de divulgar estes números.</translation>
</message>
<message>
  <source>Bulk density was measured in {count} of {total} profiles. For {share} % of the stock it is predicted from content and depth, and corrected by kriging from those; the limits include the error of that.</source>
  <translation>A densidade do solo foi medida em {count} de {total} perfis. Para {share} % do estoque ela é predita pelo teor e pela profundidade, e corrigida por krigagem a partir desses perfis; os limites incluem esse erro.</translation>
</message>
<message>
  <source>That is for single profiles; the totals have limits of their own.</source>
  <translation>Isso vale para perfis isolados; os totais têm limites próprios.</translation>
</message>
<message>
  <source>Bulk density is assumed, so these stocks are only rough figures.</source>
  <translation>A densidade do solo é suposta, por isso estes estoques são apenas aproximados.</translation>
</message>
<message>
  <source>Use the totals with their limits, but do not rely on the map's pattern.</source>
  <translation>Use os totais com seus limites, mas não confie no padrão do mapa.</translation>
</message>
<message>
  <source>Profiles that do not span the interval, completed in proportion to those that do and given less weight. Where rock ends one, add a horizon of 100 % stones</source>
  <translation>Perfis que não abrangem o intervalo, completados em proporção aos que o abrangem e com peso menor. Onde a rocha encerra um perfil, acrescente um horizonte com 100 % de pedras</translation>
</message>
<message>
  <source>Dropped, profiles that cover too little of the interval</source>
  <translation>Descartados, perfis que cobrem muito pouco do intervalo</translation>
</message>
<message>
  <source>Profiles a few cm short of the interval, continued to its end</source>
  <translation>Perfis a poucos cm de abranger o intervalo, prolongados até o fim dele</translation>
</message>
<message>
  <source>Only {count} profiles span the depths from {top} to {bottom} cm.</source>
  <translation>Apenas {count} perfis abrangem as profundidades de {top} a {bottom} cm.</translation>
</message>
<message>
  <source>At least 5 are needed. Ask for the depths that were sampled.</source>
  <translation>São necessários pelo menos 5. Peça as profundidades que foram amostradas.</translation>
</message>
<message>
  <source>Gaps between horizons, bridged by the spline, whose error the limits leave out</source>
  <translation>Lacunas entre horizontes, preenchidas pela spline, cujo erro os limites não incluem</translation>
</message>
<message>
  <source>Stocks in time need two surveys or more, and a given model a single interval.</source>
  <translation>Estoques no tempo exigem dois ou mais levantamentos, e um modelo informado exige um só intervalo.</translation>
</message>
<message>
  <source>Check the times, or leave the model to be fitted.</source>
  <translation>Confira as épocas, ou deixe o modelo ser ajustado.</translation>
</message>
<message>
  <source>Those figures are of {fraction}, which varies most. The most probable class is right for {right} % of the samples, where its probabilities promise {stated} %.</source>
  <translation>Esses números são da fração {fraction}, a que mais varia. A classe mais provável está certa em {right} % das amostras, quando suas probabilidades prometem {stated} %.</translation>
</message>
<message>
  <source>Leave it out, or see 'What combines with what' in the manual.</source>
  <translation>Deixe-o de fora, ou veja 'What combines with what' no manual.</translation>
</message>
<message>
  <source>Log-ratio {number}: {note}</source>
  <translation>Log-razão {number}: {note}</translation>
</message>
<message>
  <source>sand</source>
  <translation>areia</translation>
</message>
<message>
  <source>loamy sand</source>
  <translation>areia franca</translation>
</message>
<message>
  <source>sandy loam</source>
  <translation>franco-arenosa</translation>
</message>
<message>
  <source>loam</source>
  <translation>franca</translation>
</message>
<message>
  <source>silt loam</source>
  <translation>franco-siltosa</translation>
</message>
<message>
  <source>silt</source>
  <translation>silte</translation>
</message>
<message>
  <source>sandy clay loam</source>
  <translation>franco-argiloarenosa</translation>
</message>
<message>
  <source>clay loam</source>
  <translation>franco-argilosa</translation>
</message>
<message>
  <source>silty clay loam</source>
  <translation>franco-argilossiltosa</translation>
</message>
<message>
  <source>sandy clay</source>
  <translation>argiloarenosa</translation>
</message>
<message>
  <source>silty clay</source>
  <translation>argilossiltosa</translation>
</message>
<message>
  <source>clay</source>
  <translation>argila</translation>
</message>
<message>
  <source>coarse</source>
  <translation>grossa</translation>
</message>
<message>
  <source>medium</source>
  <translation>média</translation>
</message>
<message>
  <source>medium fine</source>
  <translation>média-fina</translation>
</message>
<message>
  <source>fine</source>
  <translation>fina</translation>
</message>
<message>
  <source>very fine</source>
  <translation>muito fina</translation>
</message>
<message>
  <source>FAO Soil Map of the World</source>
  <translation>Mapa de Solos do Mundo da FAO</translation>
</message>
<message>
  <source>The texture system '{name}' is unknown.</source>
  <translation>O sistema textural '{name}' é desconhecido.</translation>
</message>
<message>
  <source>shares of 1</source>
  <translation>frações de 1</translation>
</message>
<message>
  <source>Dropped, a fraction is negative</source>
  <translation>Descartadas, uma fração é negativa</translation>
</message>
<message>
  <source>Dropped, fewer than two fractions are known</source>
  <translation>Descartadas, menos de duas frações são conhecidas</translation>
</message>
<message>
  <source>The fractions are read as {unit}.</source>
  <translation>As frações são lidas como {unit}.</translation>
</message>
<message>
  <source>The {fraction} is taken as the rest</source>
  <translation>A fração {fraction} é obtida por diferença</translation>
</message>
<message>
  <source>Dropped, the sum of the fractions is more than 10 % off</source>
  <translation>Descartadas, a soma das frações erra em mais de 10 %</translation>
</message>
<message>
  <source>Sums 2 to 10 % off, scaled to 100</source>
  <translation>Somas com erro de 2 a 10 %, ajustadas para 100</translation>
</message>
<message>
  <source>Sums a little off, scaled to 100</source>
  <translation>Somas com pequeno erro, ajustadas para 100</translation>
</message>
<message>
  <source>Texture needs at least two of sand, silt and clay, for the same samples.</source>
  <translation>A textura exige ao menos duas frações entre areia, silte e argila, nas mesmas amostras.</translation>
</message>
<message>
  <source>Give two or three of them.</source>
  <translation>Informe duas ou três delas.</translation>
</message>
<message>
  <source>Two of the fractions are the same in every sample.</source>
  <translation>Duas das frações são iguais em todas as amostras.</translation>
</message>
<message>
  <source>Choose a different field for each.</source>
  <translation>Escolha um campo diferente para cada uma.</translation>
</message>
<message>
  <source>No sample has two of the three fractions.</source>
  <translation>Nenhuma amostra tem duas das três frações.</translation>
</message>
<message>
  <source>Check the fields of the fractions.</source>
  <translation>Confira os campos das frações.</translation>
</message>
<message>
  <source>The fractions usually sum to {total}, which fits neither % nor g/kg.</source>
  <translation>As frações costumam somar {total}, o que não corresponde nem a % nem a g/kg.</translation>
</message>
<message>
  <source>Give them in one unit, as shares of the fine earth. Add up any parts first, such as fine and coarse sand.</source>
  <translation>Informe-as em uma só unidade, como partes da terra fina. Some antes as subfrações, como areia fina e areia grossa.</translation>
</message>
<message>
  <source>Of the model file and the samples, only one has depths.</source>
  <translation>Entre o arquivo de modelo e as amostras, só um tem profundidades.</translation>
</message>
<message>
  <source>Give the depths as they were given for the model, or leave the model empty.</source>
  <translation>Informe as profundidades como foram informadas para o modelo, ou deixe o modelo vazio.</translation>
</message>
<message>
  <source>Texture is kriged as two uncorrelated log-ratios, after adding {shift} % to each fraction: that shift best describes the differences between neighbouring samples.</source>
  <translation>A textura é krigada como duas log-razões não correlacionadas, depois de somar {shift} % a cada fração: esse deslocamento é o que melhor descreve as diferenças entre amostras vizinhas.</translation>
</message>
<message>
  <source>There are too few different textures to map.</source>
  <translation>Há poucas texturas diferentes para mapear.</translation>
</message>
<message>
  <source>Give more samples. If one fraction is constant, map another alone with 'Krige'.</source>
  <translation>Informe mais amostras. Se uma fração é constante, mapeie outra sozinha com 'Krigar'.</translation>
</message>
<message>
  <source>Barriers need a model with a sill, and this one has none.</source>
  <translation>As barreiras precisam de um modelo com patamar, e este não tem.</translation>
</message>
<message>
  <source>Use a shape such as exponential or spherical, or leave out the barriers.</source>
  <translation>Use uma forma como a exponencial ou a esférica, ou deixe as barreiras de fora.</translation>
</message>
<message>
  <source>a model without a sill</source>
  <translation>um modelo sem patamar</translation>
</message>
<message>
  <source>Use a shape such as exponential or spherical.</source>
  <translation>Use uma forma como a exponencial ou a esférica.</translation>
</message>
<message>
  <source>{bulks} bulked samples among {count} in all are too many.</source>
  <translation>{bulks} amostras compostas em um total de {count} são demais.</translation>
</message>
<message>
  <source>Map the survey in parts, or krige the polygons' centroids.</source>
  <translation>Mapeie o levantamento por partes, ou krigue os centroides dos polígonos.</translation>
</message>
<message>
  <source>The formula is longer than {limit} characters.</source>
  <translation>A fórmula tem mais de {limit} caracteres.</translation>
</message>
<message>
  <source>A nugget and two or three structures describe almost any survey.</source>
  <translation>Um efeito pepita e duas ou três estruturas descrevem quase qualquer levantamento.</translation>
</message>
<message>
  <source>The formula gives '{shape}' an unexpected argument, '{argument}'.</source>
  <translation>A fórmula dá a '{shape}' um argumento inesperado, '{argument}'.</translation>
</message>
<message>
  <source>Write it as {pattern}, with decimal points rather than commas, and add azimuth=, ratio= or zonal=true for anisotropy.</source>
  <translation>Escreva como {pattern}, com ponto decimal em vez de vírgula, e acrescente azimuth=, ratio= ou zonal=true para a anisotropia.</translation>
</message>
<message>
  <source>The formula cannot be read at '{text}'.</source>
  <translation>Não é possível ler a fórmula em '{text}'.</translation>
</message>
<message>
  <source>The formula is incomplete.</source>
  <translation>A fórmula está incompleta.</translation>
</message>
<message>
  <source>Write a sum of structures, such as nugget(0.05) + spherical(0.59, 897).</source>
  <translation>Escreva uma soma de estruturas, como nugget(0.05) + spherical(0.59, 897).</translation>
</message>
<message>
  <source>The trend's degree is {degree}.</source>
  <translation>O grau da tendência é {degree}.</translation>
</message>
<message>
  <source>Give 0 for none, 1 for linear or 2 for quadratic.</source>
  <translation>Informe 0 para nenhuma, 1 para linear ou 2 para quadrática.</translation>
</message>
<message>
  <source>Simple kriging needs a model with a sill, and no trend or covariates.</source>
  <translation>A krigagem simples exige um modelo com patamar, sem tendência nem covariáveis.</translation>
</message>
<message>
  <source>Leave the mean empty, or change the model.</source>
  <translation>Deixe a média vazia, ou mude o modelo.</translation>
</message>
<message>
  <source>{count} places have no estimate: the search found too few samples there. Widen the radius or lower the minimum number of neighbours.</source>
  <translation>{count} lugares ficaram sem estimativa: a busca encontrou ali poucas amostras. Aumente o raio ou reduza o número mínimo de vizinhos.</translation>
</message>
<message>
  <source>{count} places have no estimate: a covariate has no value there.</source>
  <translation>{count} lugares ficaram sem estimativa: uma covariável não tem valor ali.</translation>
</message>
<message>
  <source>{count} places have no estimate: the model gives a negative variance there. Use a model that is valid in the plane.</source>
  <translation>{count} lugares ficaram sem estimativa: o modelo dá ali uma variância negativa. Use um modelo válido no plano.</translation>
</message>
<message>
  <source>At {count} places the neighbourhood could not support the whole drift, so the unsupported terms were left out there. More neighbours would avoid this.</source>
  <translation>Em {count} lugares a vizinhança não sustentou toda a deriva, e os termos sem suporte foram omitidos ali. Mais vizinhos evitariam isso.</translation>
</message>
<message>
  <source>At {count} places the kriging system was numerically singular, and was solved without its redundant samples or with a nugget of at most a millionth of the sill. A nugget avoids this.</source>
  <translation>Em {count} lugares o sistema de krigagem era numericamente singular e foi resolvido sem as amostras redundantes ou com um efeito pepita de no máximo um milionésimo do patamar. Um efeito pepita evita isso.</translation>
</message>
<message>
  <source>{count} polygons hold over 3,000 samples; a seeded random 3,000 were used for each.</source>
  <translation>{count} polígonos contêm mais de 3.000 amostras; em cada um foram usadas 3.000, sorteadas com semente fixa.</translation>
</message>
<message>
  <source>{count} estimates lie outside the range of the samples ({low} to {high}); the estimates run from {least} to {most}. They are not clipped.</source>
  <translation>{count} estimativas estão fora da amplitude das amostras ({low} a {high}); as estimativas vão de {least} a {most}. Elas não são truncadas.</translation>
</message>
<message>
  <source>{count} estimates are negative, though no sample is. Set 'Minimum' to 0, or take the square root as the transform, to avoid that.</source>
  <translation>{count} estimativas são negativas, embora nenhuma amostra seja. Para evitar isso, ponha 'Mínimo' em 0, ou use a raiz quadrada como transformação.</translation>
</message>
<message>
  <source>The confidence level must lie between 1 and 100 %.</source>
  <translation>O nível de confiança deve estar entre 1 e 100 %.</translation>
</message>
<message>
  <source>Give a percentage, such as 90.</source>
  <translation>Informe uma porcentagem, como 90.</translation>
</message>
<message>
  <source>nugget</source>
  <translation>pepita</translation>
</message>
<message>
  <source>linear</source>
  <translation>linear</translation>
</message>
<message>
  <source>power</source>
  <translation>potência</translation>
</message>
<message>
  <source>spherical</source>
  <translation>esférica</translation>
</message>
<message>
  <source>circular</source>
  <translation>circular</translation>
</message>
<message>
  <source>pentaspherical</source>
  <translation>pentaesférica</translation>
</message>
<message>
  <source>exponential</source>
  <translation>exponencial</translation>
</message>
<message>
  <source>Gaussian</source>
  <translation>gaussiana</translation>
</message>
<message>
  <source>stable</source>
  <translation>estável</translation>
</message>
<message>
  <source>Matérn</source>
  <translation>Matérn</translation>
</message>
<message>
  <source>Whittle</source>
  <translation>Whittle</translation>
</message>
<message>
  <source>rational quadratic</source>
  <translation>quadrática racional</translation>
</message>
<message>
  <source>hyperbola</source>
  <translation>hipérbole</translation>
</message>
<message>
  <source>wave</source>
  <translation>onda</translation>
</message>
<message>
  <source>hole effect</source>
  <translation>efeito buraco</translation>
</message>
<message>
  <source>linear with a sill</source>
  <translation>linear com patamar</translation>
</message>
<message>
  <source>periodic</source>
  <translation>periódica</translation>
</message>
<message>
  <source>sinusoid</source>
  <translation>senoide</translation>
</message>
<message>
  <source>'{name}' is not a variogram shape.</source>
  <translation>'{name}' não é uma forma de variograma.</translation>
</message>
<message>
  <source>This {shape} structure cannot take that anisotropy.</source>
  <translation>Esta estrutura {shape} não aceita essa anisotropia.</translation>
</message>
<message>
  <source>Give a ratio or zonal=true, not both, and neither to a nugget or sinusoid.</source>
  <translation>Informe ratio ou zonal=true, não ambos, e nenhum deles para nugget ou sinusoid.</translation>
</message>
<message>
  <source>'{shape}' has the wrong number of arguments.</source>
  <translation>'{shape}' tem o número errado de argumentos.</translation>
</message>
<message>
  <source>Write it as {pattern}.</source>
  <translation>Escreva como {pattern}.</translation>
</message>
<message>
  <source>The {name} of '{shape}' is {value}, which is not allowed.</source>
  <translation>O argumento {name} de '{shape}' é {value}, o que não é permitido.</translation>
</message>
<message>
  <source>Give a positive number.</source>
  <translation>Informe um número positivo.</translation>
</message>
<message>
  <source>Give a number from {low} to {high}.</source>
  <translation>Informe um número de {low} a {high}.</translation>
</message>
<message>
  <source>The model has more than {limit} structures.</source>
  <translation>O modelo tem mais de {limit} estruturas.</translation>
</message>
<message>
  <source>The model has no variance: every sill is zero.</source>
  <translation>O modelo não tem variância: todos os patamares são zero.</translation>
</message>
<message>
  <source>Give at least one structure a positive sill.</source>
  <translation>Dê um patamar positivo a pelo menos uma estrutura.</translation>
</message>
<message>
  <source>The shape '{shape}' is valid on a transect only: in the plane it can give negative variances.</source>
  <translation>A forma '{shape}' só é válida em transectos: no plano, pode dar variâncias negativas.</translation>
</message>
<message>
  <source>Use spherical or circular for a sill, or wave for a periodicity.</source>
  <translation>Use spherical ou circular para um patamar, ou wave para uma periodicidade.</translation>
</message>
<message>
  <source>The sinusoid is a valid variogram only while its greatest slope is at most twice its least, which this one breaks. Prefer geometric anisotropy, as in linear(1.5, azimuth=35, ratio=0.2).</source>
  <translation>A senoide só é um variograma válido enquanto sua maior inclinação for no máximo o dobro da menor, o que esta viola. Prefira a anisotropia geométrica, como em linear(1.5, azimuth=35, ratio=0.2).</translation>
</message>
<message>
  <source>{what}: {count} (feature ids {ids}).</source>
  <translation>{what}: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>The workbook has no sheet '{sheet}'.</source>
  <translation>A pasta de trabalho não tem a aba '{sheet}'.</translation>
</message>
<message>
  <source>A hidden sheet of the workbook is used.</source>
  <translation>É usada uma planilha oculta da pasta de trabalho.</translation>
</message>
<message>
  <source>The sheet '{sheet}' is read.</source>
  <translation>É lida a aba '{sheet}'.</translation>
</message>
<message>
  <source>These hold results too, and are not read: {sheets}.</source>
  <translation>Estas também contêm resultados e não são lidas: {sheets}.</translation>
</message>
<message>
  <source>The layer '{layer}' has no features.</source>
  <translation>A camada '{layer}' não tem feições.</translation>
</message>
<message>
  <source>Check its filter, and whether 'Selected features only' is ticked.</source>
  <translation>Confira seu filtro, e se 'Apenas feições selecionadas' está marcado.</translation>
</message>
<message>
  <source>The table has more than {count} columns.</source>
  <translation>A tabela tem mais de {count} colunas.</translation>
</message>
<message>
  <source>Give each sample a row of its own, and delete the columns that are not needed.</source>
  <translation>Dê a cada amostra uma linha própria e exclua as colunas desnecessárias.</translation>
</message>
<message>
  <source>Until then it is kept as text.</source>
  <translation>Até lá, é mantido como texto.</translation>
</message>
<message>
  <source>'{field}' is kept as text, for such as '{value}' (rows {rows}).</source>
  <translation>'{field}' é mantido como texto, por entradas como '{value}' (linhas {rows}).</translation>
</message>
<message>
  <source>Read with a decimal comma: {fields}.</source>
  <translation>Lidos com vírgula decimal: {fields}.</translation>
</message>
<message>
  <source>Kept as text, so that entries such as &lt;0.5 stay known as limits: {fields}.</source>
  <translation>Mantidos como texto, para que entradas como &lt;0.5 continuem reconhecidas como limites: {fields}.</translation>
</message>
<message>
  <source>The text in '{field}' is read with a decimal comma.</source>
  <translation>O texto de '{field}' é lido com vírgula decimal.</translation>
</message>
<message>
  <source>The text in '{field}' is read with a decimal point.</source>
  <translation>O texto de '{field}' é lido com ponto decimal.</translation>
</message>
<message>
  <source>'{field}' mixes decimal points and commas; each was read as a decimal mark.</source>
  <translation>'{field}' mistura ponto e vírgula decimais; ambos foram lidos como separador decimal.</translation>
</message>
<message>
  <source>'{field}' could be read two ways. As the other columns have decimal commas, 1,234 is read as a little over one, and 1.234 as over a thousand. Check its values.</source>
  <translation>'{field}' admite duas leituras. Como as outras colunas têm vírgula decimal, 1,234 é lido como pouco mais de um, e 1.234 como mais de mil. Confira os valores.</translation>
</message>
<message>
  <source>'{field}' could be read two ways. As the other columns have decimal points, 1.234 is read as a little over one, and 1,234 as over a thousand. Check its values.</source>
  <translation>'{field}' admite duas leituras. Como as outras colunas têm ponto decimal, 1.234 é lido como pouco mais de um, e 1,234 como mais de mil. Confira os valores.</translation>
</message>
<message>
  <source>Every value of '{field}' has three digits after a point, which is read as a decimal point. If it groups thousands, set 'Decimal separator' to comma.</source>
  <translation>Todos os valores de '{field}' têm três dígitos após um ponto, lido como ponto decimal. Se ele separa milhares, defina o 'Separador decimal' como vírgula.</translation>
</message>
<message>
  <source>'{field}' is read as latitude and then longitude, as web maps give them.</source>
  <translation>'{field}' é lido como latitude seguida de longitude, como nos mapas da web.</translation>
</message>
<message>
  <source>Coordinates such as 5059.1841 are read as a GPS logger's degrees and minutes.</source>
  <translation>Coordenadas como 5059.1841 são lidas como graus e minutos de um registrador GPS.</translation>
</message>
<message>
  <source>'{x}' and '{y}' hold whole degrees only. Are their minutes in other columns?</source>
  <translation>'{x}' e '{y}' contêm só graus inteiros. Os minutos estão em outras colunas?</translation>
</message>
<message>
  <source>Set the X field and the Y field. Choose from: {choices}.</source>
  <translation>Defina o campo X e o campo Y. Escolha entre: {choices}.</translation>
</message>
<message>
  <source>The table has no column '{field}'.</source>
  <translation>A tabela não tem a coluna '{field}'.</translation>
</message>
<message>
  <source>The X field and the Y field are the same.</source>
  <translation>O campo X e o campo Y são o mesmo.</translation>
</message>
<message>
  <source>'{x}' is given as X and '{y}' as Y, but their names say the opposite.</source>
  <translation>'{x}' foi indicado como X e '{y}' como Y, mas os nomes dizem o contrário.</translation>
</message>
<message>
  <source>If they are in another file or layer, give that as 'Positions'.</source>
  <translation>Se estão em outro arquivo ou camada, informe-o em 'Posições'.</translation>
</message>
<message>
  <source>No columns of coordinates are known by their names.</source>
  <translation>Nenhuma coluna de coordenadas foi reconhecida pelo nome.</translation>
</message>
<message>
  <source>The table has other coordinates too: {pairs}. To use them, set the X and Y fields.</source>
  <translation>A tabela tem também outras coordenadas: {pairs}. Para usá-las, defina os campos X e Y.</translation>
</message>
<message>
  <source>The letters N, S, E and W show that X and Y were swapped; they are put right.</source>
  <translation>As letras N, S, E e W mostram que X e Y estavam trocados; isso foi corrigido.</translation>
</message>
<message>
  <source>Numbers in '{field}' without a letter are taken to be {letter} too.</source>
  <translation>Os números sem letra em '{field}' também são tidos como {letter}.</translation>
</message>
<message>
  <source>The letter O is read as east (Ost). If it means west, write W.</source>
  <translation>A letra O é lida como leste (Ost, em alemão). Se significa oeste, escreva W.</translation>
</message>
<message>
  <source>The letter O is read as west (oeste, ouest). If it means east, write E.</source>
  <translation>A letra O é lida como oeste. Se significa leste, escreva E.</translation>
</message>
<message>
  <source>'{x}' and '{y}' do not hold coordinates: their values include '{value}'.</source>
  <translation>'{x}' e '{y}' não contêm coordenadas: entre os valores há '{value}'.</translation>
</message>
<message>
  <source>Choose other X and Y fields, or write such as 50.9864, 50°59'11"N or 5059.1841N.</source>
  <translation>Escolha outros campos X e Y, ou escreva como 50.9864, 50°59'11"N ou 5059.1841N.</translation>
</message>
<message>
  <source>Rows of titles, units or remarks, not read as samples: {rows}.</source>
  <translation>Linhas de títulos, unidades ou observações, não lidas como amostras: {rows}.</translation>
</message>
<message>
  <source>Left out, without a readable position, such as '{value}': {count} (rows {rows}).</source>
  <translation>Deixadas de fora, sem posição legível, como '{value}': {count} (linhas {rows}).</translation>
</message>
<message>
  <source>Left out, without a position: {count} (rows {rows}).</source>
  <translation>Deixadas de fora, sem posição: {count} (linhas {rows}).</translation>
</message>
<message>
  <source>The file cannot be read as a table: {reason}.</source>
  <translation>O arquivo não pode ser lido como tabela: {reason}.</translation>
</message>
<message>
  <source>Look for a quotation mark that is never closed, or save it again as CSV or XLSX.</source>
  <translation>Procure aspas que não foram fechadas, ou salve-o de novo como CSV ou XLSX.</translation>
</message>
<message>
  <source>Row {row} has {count} cells, far more than the other rows.</source>
  <translation>A linha {row} tem {count} células, muito mais que as outras.</translation>
</message>
<message>
  <source>Look for missing line ends in that row, or delete it.</source>
  <translation>Procure quebras de linha faltando nessa linha, ou exclua-a.</translation>
</message>
<message>
  <source>A quotation mark in row {row} is not closed.</source>
  <translation>Há aspas não fechadas na linha {row}.</translation>
</message>
<message>
  <source>Close it or remove it.</source>
  <translation>Feche-as ou remova-as.</translation>
</message>
<message>
  <source>The values of '{field}' are in several units: {units}.</source>
  <translation>Os valores de '{field}' estão em várias unidades: {units}.</translation>
</message>
<message>
  <source>The depths in '{field}' are read as {unit}, though the table says {stated}.</source>
  <translation>As profundidades em '{field}' são lidas em {unit}, embora a tabela diga {stated}.</translation>
</message>
<message>
  <source>The depths in '{field}' are converted from {unit} to cm.</source>
  <translation>As profundidades em '{field}' são convertidas de {unit} para cm.</translation>
</message>
<message>
  <source>The depths cannot be read as intervals: they include {values}.</source>
  <translation>As profundidades não podem ser lidas como intervalos: entre elas estão {values}.</translation>
</message>
<message>
  <source>Choose fields for both the top and the bottom, or one with text such as 0-30 cm.</source>
  <translation>Escolha campos para o topo e para a base, ou um só com texto como 0-30 cm.</translation>
</message>
<message>
  <source>A spreadsheet has turned depths in '{field}' into dates. They are read back as: {pairs}. Check them, and format that column as text.</source>
  <translation>Uma planilha transformou profundidades de '{field}' em datas. Elas são relidas como: {pairs}. Confira-as e formate essa coluna como texto.</translation>
</message>
<message>
  <source>No sample of '{layer}' is from the depth '{depth}'.</source>
  <translation>Nenhuma amostra de '{layer}' é da profundidade '{depth}'.</translation>
</message>
<message>
  <source>For other intervals, harmonise the horizons first.</source>
  <translation>Para outros intervalos, harmonize antes os horizontes.</translation>
</message>
<message>
  <source>No column is known to hold depths. Name one 'Depth', or use a filter.</source>
  <translation>Não se sabe de coluna com profundidades. Chame uma de 'Profundidade', ou use um filtro.</translation>
</message>
<message>
  <source>The model file '{path}' cannot be read: {reason}.</source>
  <translation>Não é possível ler o arquivo de modelo '{path}': {reason}.</translation>
</message>
<message>
  <source>Check the path, or leave the model empty to have one fitted.</source>
  <translation>Confira o caminho, ou deixe o modelo vazio para que um seja ajustado.</translation>
</message>
<message>
  <source>The model file is larger than 2 MB.</source>
  <translation>O arquivo de modelo tem mais de 2 MB.</translation>
</message>
<message>
  <source>The model file is not valid JSON: {reason}.</source>
  <translation>O arquivo de modelo não é um JSON válido: {reason}.</translation>
</message>
<message>
  <source>The file is not a model of the kind needed here ({kind}).</source>
  <translation>O arquivo não é um modelo do tipo necessário aqui ({kind}).</translation>
</message>
<message>
  <source>The entry '{key}' of the model file is missing or invalid.</source>
  <translation>A entrada '{key}' do arquivo de modelo está ausente ou é inválida.</translation>
</message>
<message>
  <source>Correct it, or fit and save the model again.</source>
  <translation>Corrija-a, ou ajuste e salve o modelo de novo.</translation>
</message>
<message>
  <source>The model file is nested more than {limit} levels deep.</source>
  <translation>O arquivo de modelo tem mais de {limit} níveis de aninhamento.</translation>
</message>
<message>
  <source>Choose a model file saved by SoilKrige, or type a formula instead.</source>
  <translation>Escolha um arquivo de modelo salvo pelo SoilKrige, ou digite uma fórmula.</translation>
</message>
<message>
  <source>The file is not text in the encoding '{encoding}'.</source>
  <translation>O arquivo não é texto na codificação '{encoding}'.</translation>
</message>
<message>
  <source>Give an encoding such as cp1250, cp1251 or gbk, or save the file as UTF-8.</source>
  <translation>Informe uma codificação como cp1250, cp1251 ou gbk, ou salve o arquivo em UTF-8.</translation>
</message>
<message>
  <source>The file is not UTF-8, and is read as {encoding}, which gives such as '{word}'. If that is garbled, set the encoding (ENCODING), or save the file as UTF-8.</source>
  <translation>O arquivo não é UTF-8 e é lido como {encoding}, o que dá, por exemplo, '{word}'. Se estiver truncado, defina a codificação (ENCODING) ou salve o arquivo como UTF-8.</translation>
</message>
<message>
  <source>Rows of totals or statistics, not read as samples: {rows}.</source>
  <translation>Linhas de totais ou estatísticas, não lidas como amostras: {rows}.</translation>
</message>
<message>
  <source>'{results}' gets its positions from '{sites}', where '{own}' matches '{theirs}'.</source>
  <translation>'{results}' obtém suas posições de '{sites}', onde '{own}' corresponde a '{theirs}'.</translation>
</message>
<message>
  <source>Dropped, profiles without a site: {count} ({rows}).</source>
  <translation>Descartados, perfis sem local: {count} ({rows}).</translation>
</message>
<message>
  <source>Dropped, results without a position: {count} ({rows}).</source>
  <translation>Descartados, resultados sem posição: {count} ({rows}).</translation>
</message>
<message>
  <source>Dropped, identifiers with more than one position: {count} ({rows}).</source>
  <translation>Descartados, identificadores com mais de uma posição: {count} ({rows}).</translation>
</message>
<message>
  <source>Sites without horizons: {count} ({names}).</source>
  <translation>Locais sem horizontes: {count} ({names}).</translation>
</message>
<message>
  <source>Positions without results: {count} ({names}).</source>
  <translation>Posições sem resultados: {count} ({names}).</translation>
</message>
<message>
  <source>Identifiers that stand twice among the positions: {count} ({names}).</source>
  <translation>Identificadores repetidos entre as posições: {count} ({names}).</translation>
</message>
<message>
  <source>Identifiers that stand twice among the results: {count} ({names}).</source>
  <translation>Identificadores repetidos entre os resultados: {count} ({names}).</translation>
</message>
<message>
  <source>Give each site a name of its own.</source>
  <translation>Dê a cada local um nome próprio.</translation>
</message>
<message>
  <source>Set '{name}' to the column that names the samples alike in both.</source>
  <translation>Defina '{name}' como a coluna que nomeia as amostras do mesmo modo em ambas.</translation>
</message>
<message>
  <source>Identifier</source>
  <translation>Identificador</translation>
</message>
<message>
  <source>No identifier of '{results}' ({own}) matches one of '{sites}' ({theirs}).</source>
  <translation>Nenhum identificador de '{results}' ({own}) corresponde a um de '{sites}' ({theirs}).</translation>
</message>
<message>
  <source>The tables can be joined in two ways: by {first}, or by {second}.</source>
  <translation>As tabelas podem ser unidas de duas formas: por {first} ou por {second}.</translation>
</message>
<message>
  <source>Horizons without a position, given that of their profile: {count} (rows {rows}).</source>
  <translation>Horizontes sem posição, que receberam a de seu perfil: {count} (linhas {rows}).</translation>
</message>
<message>
  <source>Labels that differ only by spaces or invisible characters were merged: {labels}.</source>
  <translation>Foram unidos os rótulos que diferem só por espaços ou caracteres invisíveis: {labels}.</translation>
</message>
<message>
  <source>Labels that differ only by letter case are kept apart: {labels}. Correct them if they are one class.</source>
  <translation>Rótulos que diferem só por maiúsculas e minúsculas ficam separados: {labels}. Corrija-os se forem uma só classe.</translation>
</message>
<message>
  <source>Taken as spellings of one name: {names}. If they are not, rename them.</source>
  <translation>Tidas como grafias de um mesmo nome: {names}. Se não forem, renomeie-as.</translation>
</message>
<message>
  <source>Blank, though with a limit. If they are non-detects, flag them with U or &lt;</source>
  <translation>Em branco, embora com limite. Se são não detectados, marque-os com U ou &lt;</translation>
</message>
<message>
  <source>Non-detects, given their limit in '{field}'</source>
  <translation>Não detectados, com o limite dado em '{field}'</translation>
</message>
<message>
  <source>'{flags}' may flag the values of '{field}', but is not used. If it does, choose it as 'Detection limit or flag'.</source>
  <translation>'{flags}' pode marcar os valores de '{field}', mas não é usado. Se marca, escolha-o em 'Limite de detecção ou marcador'.</translation>
</message>
<message>
  <source>'{flags}' is read as the laboratory's flags of '{field}': U or &lt; marks a non-detect.</source>
  <translation>'{flags}' é lido como os marcadores do laboratório para '{field}': U ou &lt; indica um não detectado.</translation>
</message>
<message>
  <source>'{field}' holds neither flags nor limits: {values}.</source>
  <translation>'{field}' não contém marcadores nem limites: {values}.</translation>
</message>
<message>
  <source>Give the detection limits, or flag non-detects with &lt;, U or ND.</source>
  <translation>Informe os limites de detecção, ou marque os não detectados com &lt;, U ou ND.</translation>
</message>
<message>
  <source>'{field}' is read as detection limits: a value at or below its limit is a non-detect.</source>
  <translation>'{field}' é lido como limites de detecção: um valor igual ou inferior ao seu limite é um não detectado.</translation>
</message>
<message>
  <source>So is a blank value that has a limit.</source>
  <translation>Também o é um valor em branco que tenha limite.</translation>
</message>
<message>
  <source>'{field}' is read as flags.</source>
  <translation>'{field}' é lido como marcadores.</translation>
</message>
<message>
  <source>'{field}' is read as flags, and '{flag}' as the mark of a non-detect.</source>
  <translation>'{field}' é lido como marcadores, e '{flag}' como a marca de um não detectado.</translation>
</message>
<message>
  <source>'{field}' holds no times.</source>
  <translation>'{field}' não contém horários.</translation>
</message>
<message>
  <source>Choose a field of seconds, or of times such as 14:05:31.</source>
  <translation>Escolha um campo de segundos, ou de horários como 14:05:31.</translation>
</message>
<message>
  <source>Part the numbers with spaces or semicolons, and use a decimal point.</source>
  <translation>Separe os números com espaços ou ponto e vírgula, e use ponto decimal.</translation>
</message>
<message>
  <source>The list '{text}' is ambiguous.</source>
  <translation>A lista '{text}' é ambígua.</translation>
</message>
<message>
  <source>'{text}' is not a number.</source>
  <translation>'{text}' não é um número.</translation>
</message>
<message>
  <source>The numbers in '{field}' are ambiguous: '{text}' can mean {first} or {second}, and the other values ({others}) do not settle it.</source>
  <translation>Os números de '{field}' são ambíguos: '{text}' pode significar {first} ou {second}, e os outros valores ({others}) não resolvem a dúvida.</translation>
</message>
<message>
  <source>Set 'Decimal separator' among the advanced parameters, or rewrite the column.</source>
  <translation>Defina o 'Separador decimal' nos parâmetros avançados, ou reescreva a coluna.</translation>
</message>
<message>
  <source>identifier</source>
  <translation>identificador</translation>
</message>
<message>
  <source>position</source>
  <translation>posição</translation>
</message>
<message>
  <source>depth</source>
  <translation>profundidade</translation>
</message>
<message>
  <source>date</source>
  <translation>data</translation>
</message>
<message>
  <source>group</source>
  <translation>grupo</translation>
</message>
<message>
  <source>property</source>
  <translation>atributo</translation>
</message>
<message>
  <source>flag</source>
  <translation>marcador</translation>
</message>
<message>
  <source>limit</source>
  <translation>limite</translation>
</message>
<message>
  <source>other</source>
  <translation>outro</translation>
</message>
<message>
  <source>The table has no rows of data.</source>
  <translation>A tabela não tem linhas de dados.</translation>
</message>
<message>
  <source>Check that the right file and sheet are given.</source>
  <translation>Verifique se o arquivo e a aba indicados são os corretos.</translation>
</message>
<message>
  <source>Row {row} has {count} cells, but the header has {names}.</source>
  <translation>A linha {row} tem {count} células, mas o cabeçalho tem {names}.</translation>
</message>
<message>
  <source>Look for a decimal comma, a delimiter within a value, or a column without a name. Saving the sheet as XLSX avoids these.</source>
  <translation>Procure uma vírgula decimal, um delimitador dentro de um valor ou uma coluna sem nome. Salvar a planilha como XLSX evita esses problemas.</translation>
</message>
<message>
  <source>A second table with other columns begins in row {row}.</source>
  <translation>Uma segunda tabela, com outras colunas, começa na linha {row}.</translation>
</message>
<message>
  <source>Put each table in a sheet of its own.</source>
  <translation>Ponha cada tabela em uma aba própria.</translation>
</message>
<message>
  <source>Several columns have the same name. The later ones are called {names}.</source>
  <translation>Várias colunas têm o mesmo nome. As seguintes passam a se chamar {names}.</translation>
</message>
<message>
  <source>The layer '{layer}' has no field '{field}'.</source>
  <translation>A camada '{layer}' não tem o campo '{field}'.</translation>
</message>
<message>
  <source>days</source>
  <translation>dias</translation>
</message>
<message>
  <source>years</source>
  <translation>anos</translation>
</message>
<message>
  <source>Some times are unreadable, or of another kind than those of the samples.</source>
  <translation>Algumas épocas são ilegíveis, ou de tipo diferente do das amostras.</translation>
</message>
<message>
  <source>Write them as in {example}, parted by semicolons.</source>
  <translation>Escreva-as como em {example}, separadas por ponto e vírgula.</translation>
</message>
<message>
  <source>Dates such as {date} are read with the day before the month. If that is wrong, write them as in 2024-05-17.</source>
  <translation>Datas como {date} são lidas com o dia antes do mês. Se estiver errado, escreva-as como em 2024-05-17.</translation>
</message>
<message>
  <source>The field '{field}' does not hold numbers: its values include {values}.</source>
  <translation>O campo '{field}' não contém números: entre seus valores estão {values}.</translation>
</message>
<message>
  <source>Leave the decimal separator automatic, or choose a numeric field.</source>
  <translation>Deixe o separador decimal automático, ou escolha um campo numérico.</translation>
</message>
<message>
  <source>Choose a numeric field, or remove units and other text from this one.</source>
  <translation>Escolha um campo numérico, ou retire deste as unidades e outros textos.</translation>
</message>
<message>
  <source>Dropped, '{field}' is not a number, such as {values}</source>
  <translation>Descartadas, '{field}' não é um número, como {values}</translation>
</message>
<message>
  <source>Convert them to one, or keep the rows of one kind with 'Filter'.</source>
  <translation>Converta-os para uma só, ou mantenha as linhas de um tipo com 'Filtro'.</translation>
</message>
<message>
  <source>Dropped, such as ND without a limit. If that means 'not detected', give the limits in 'Detection limit or flag', or take such values as censored</source>
  <translation>Descartadas, como ND sem limite. Se isso significa 'não detectado', informe os limites em 'Limite de detecção ou marcador', ou tome esses valores como censurados</translation>
</message>
<message>
  <source>Dropped, missing value</source>
  <translation>Descartadas, valor ausente</translation>
</message>
<message>
  <source>Dropped, missing-value code {code}</source>
  <translation>Descartadas, código de valor ausente {code}</translation>
</message>
<message>
  <source>Flagged by the laboratory, and used as measurements</source>
  <translation>Marcadas pelo laboratório e usadas como medições</translation>
</message>
<message>
  <source>Below the detection limit, taken as censored</source>
  <translation>Abaixo do limite de detecção, tomadas como censuradas</translation>
</message>
<message>
  <source>Above an upper limit (&gt;), taken as censored</source>
  <translation>Acima de um limite superior (&gt;), tomadas como censuradas</translation>
</message>
<message>
  <source>Dropped, below the detection limit</source>
  <translation>Descartadas, abaixo do limite de detecção</translation>
</message>
<message>
  <source>Below the detection limit, set to the limit</source>
  <translation>Abaixo do limite de detecção, igualadas ao limite</translation>
</message>
<message>
  <source>Below the detection limit, set to half the limit</source>
  <translation>Abaixo do limite de detecção, igualadas à metade do limite</translation>
</message>
<message>
  <source>Above an upper limit (&gt;), set to that limit</source>
  <translation>Acima de um limite superior (&gt;), igualadas a esse limite</translation>
</message>
<message>
  <source>The field '{field}' has no usable numbers.</source>
  <translation>O campo '{field}' não tem números utilizáveis.</translation>
</message>
<message>
  <source>Choose another field, or check how the file was loaded.</source>
  <translation>Escolha outro campo, ou confira como o arquivo foi carregado.</translation>
</message>
<message>
  <source>'{field}' is wholly non-detects.</source>
  <translation>'{field}' só tem não detectados.</translation>
</message>
<message>
  <source>'{field}' is mostly non-detects.</source>
  <translation>'{field}' tem sobretudo não detectados.</translation>
</message>
<message>
  <source>{count} of the {total} results of '{field}' are non-detects, so its levels below the detection limit are assumed, not measured.</source>
  <translation>{count} dos {total} resultados de '{field}' são não detectados; seus níveis abaixo do limite de detecção são supostos, não medidos.</translation>
</message>
<message>
  <source>Negative values, read as detection limits: -0.5 as &lt;0.5. If they are measurements, set 'Values below a detection limit' to half the limit. If one means 'missing', give it as the missing-value code (NODATA)</source>
  <translation>Valores negativos, lidos como limites de detecção: -0.5 como &lt;0.5. Se forem medições, ponha 'Valores abaixo de um limite de detecção' em metade do limite. Se algum significa 'ausente', informe-o como código de valor ausente (NODATA)</translation>
</message>
<message>
  <source>Such as ND without a limit, read as &lt;{limit}. Give the true limits in 'Detection limit or flag'. If it means 'not determined', leave those entries blank</source>
  <translation>Como ND sem limite, lidas como &lt;{limit}. Informe os verdadeiros limites em 'Limite de detecção ou marcador'. Se significa 'não determinado', deixe essas entradas em branco</translation>
</message>
<message>
  <source>The value {code} lies far from the rest and was used as a measurement. If it means 'missing', give it as the missing-value code (NODATA)</source>
  <translation>O valor {code} está longe dos demais e foi usado como medição. Se significa 'ausente', informe-o como código de valor ausente (NODATA)</translation>
</message>
<message>
  <source>The negative values ({codes}) look like laboratory codes, but were used as measurements. If they mean 'below the detection limit', make a text field in the field calculator with {expression} and map that. If one means 'missing', give it as the missing-value code (NODATA)</source>
  <translation>Os valores negativos ({codes}) parecem códigos de laboratório, mas foram usados como medições. Se significam 'abaixo do limite de detecção', crie um campo de texto na calculadora de campo com {expression} e mapeie-o. Se algum significa 'ausente', informe-o como código de valor ausente (NODATA)</translation>
</message>
<message>
  <source>The zeros look like a laboratory code, but were used as measurements. If 0 means 'not analysed', give it as the missing-value code (NODATA). If it means 'below the detection limit', write it in a text field as &lt; and the limit</source>
  <translation>Os zeros parecem um código de laboratório, mas foram usados como medições. Se 0 significa 'não analisado', informe-o como código de valor ausente (NODATA). Se significa 'abaixo do limite de detecção', escreva-o em um campo de texto como &lt; e o limite</translation>
</message>
<message>
  <source>The error variance '{field}' is negative (feature ids {ids}).</source>
  <translation>A variância de erro '{field}' é negativa (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Without an error variance, taken as exact</source>
  <translation>Sem variância de erro, tidas como exatas</translation>
</message>
<message>
  <source>The file is damaged, has a password, or is no XLSX or ODS workbook.</source>
  <translation>O arquivo está danificado, tem senha ou não é uma pasta de trabalho XLSX ou ODS.</translation>
</message>
<message>
  <source>Open it in a spreadsheet program, and save it again as XLSX, ODS or CSV.</source>
  <translation>Abra-o em um programa de planilhas e salve-o de novo como XLSX, ODS ou CSV.</translation>
</message>
<message>
  <source>It has more than {count} sheets.</source>
  <translation>Ela tem mais de {count} planilhas.</translation>
</message>
<message>
  <source>More than {count} of its rows hold something.</source>
  <translation>Mais de {count} de suas linhas têm conteúdo.</translation>
</message>
<message>
  <source>Its tables have more than {count} cells.</source>
  <translation>Suas tabelas têm mais de {count} células.</translation>
</message>
<message>
  <source>Its cells hold more than {count} characters.</source>
  <translation>Suas células contêm mais de {count} caracteres.</translation>
</message>
<message>
  <source>It unpacks to more than {count} bytes.</source>
  <translation>Descompactada, ela passa de {count} bytes.</translation>
</message>
<message>
  <source>Its contents take more than {count} bytes.</source>
  <translation>Seu conteúdo ocupa mais de {count} bytes.</translation>
</message>
<message>
  <source>It has more than {count} styles or merged cells.</source>
  <translation>Ela tem mais de {count} estilos ou células mescladas.</translation>
</message>
<message>
  <source>The workbook is too large.</source>
  <translation>A pasta de trabalho é grande demais.</translation>
</message>
<message>
  <source>Copy the samples to a new workbook, or save their sheet as CSV.</source>
  <translation>Copie as amostras para uma nova pasta de trabalho, ou salve sua planilha como CSV.</translation>
</message>
<message>
  <source>Some numbers are read as their format shows them: {examples}.</source>
  <translation>Alguns números são lidos como seu formato os exibe: {examples}.</translation>
</message>
<message>
  <source>The barriers have no length.</source>
  <translation>As barreiras não têm comprimento.</translation>
</message>
<message>
  <source>Give lines or polygons, or no barriers.</source>
  <translation>Informe linhas ou polígonos, ou nenhuma barreira.</translation>
</message>
<message>
  <source>Barriers and their samples need coordinates in a plane.</source>
  <translation>As barreiras e suas amostras precisam de coordenadas em um plano.</translation>
</message>
<message>
  <source>Give each as rows of a finite x and y.</source>
  <translation>Informe cada uma como linhas de x e y finitos.</translation>
</message>
<message>
  <source>Bulked samples cannot be combined with {what}.</source>
  <translation>Amostras compostas não podem ser combinadas com {what}.</translation>
</message>
<message>
  <source>With bulked samples there may be {limit} sites, and there are {count}.</source>
  <translation>Com amostras compostas pode haver {limit} locais, e há {count}.</translation>
</message>
<message>
  <source>A support is neither a point nor an area.</source>
  <translation>Um suporte não é nem ponto nem área.</translation>
</message>
<message>
  <source>Give x and y, a ring of such, or a list of polygons that are lists of rings.</source>
  <translation>Informe x e y, um anel desses pares, ou uma lista de polígonos que sejam listas de anéis.</translation>
</message>
<message>
  <source>The cell size must be greater than zero.</source>
  <translation>O tamanho da célula deve ser maior que zero.</translation>
</message>
<message>
  <source>Give a positive size, or leave it empty to have one chosen.</source>
  <translation>Informe um tamanho positivo, ou deixe vazio para que um seja escolhido.</translation>
</message>
<message>
  <source>Cells of {size} give a grid of {columns} × {rows}, above the limit of 2 billion cells, or a million a side.</source>
  <translation>Células de {size} dão uma grade de {columns} × {rows}, acima do limite de 2 bilhões de células, ou de um milhão por lado.</translation>
</message>
<message>
  <source>Use a larger cell size or a smaller extent. Sizes are in the map's units.</source>
  <translation>Use células maiores ou uma extensão menor. Os tamanhos estão nas unidades do mapa.</translation>
</message>
<message>
  <source>The area is not a ring, a polygon or a list of polygons.</source>
  <translation>A área não é um anel, um polígono nem uma lista de polígonos.</translation>
</message>
<message>
  <source>Give each ring as rows of two finite numbers, x and y.</source>
  <translation>Informe cada anel como linhas de dois números finitos, x e y.</translation>
</message>
<message>
  <source>A polygon has no area.</source>
  <translation>Um polígono não tem área.</translation>
</message>
<message>
  <source>Repair it or leave it out.</source>
  <translation>Corrija-o ou deixe-o de fora.</translation>
</message>
<message>
  <source>The search radius and the number of neighbours must be positive.</source>
  <translation>O raio de busca e o número de vizinhos devem ser positivos.</translation>
</message>
<message>
  <source>The minimum of {minimum} neighbours exceeds the maximum of {most}.</source>
  <translation>O mínimo de {minimum} vizinhos excede o máximo de {most}.</translation>
</message>
<message>
  <source>Lower the minimum or raise the number of neighbours.</source>
  <translation>Reduza o mínimo ou aumente o número de vizinhos.</translation>
</message>
<message>
  <source>Patches cannot be searched by radius, by octants or with a spread.</source>
  <translation>Os retalhos não admitem busca por raio, por octantes ou com espaçamento.</translation>
</message>
<message>
  <source>Leave those out, or search for each place's nearest samples.</source>
  <translation>Omita essas opções, ou busque as amostras mais próximas de cada local.</translation>
</message>
<message>
  <source>the {count} nearest samples</source>
  <translation>as {count} amostras mais próximas</translation>
</message>
<message>
  <source>all samples</source>
  <translation>todas as amostras</translation>
</message>
<message>
  <source>blended patches of {count} samples</source>
  <translation>retalhos mesclados de {count} amostras</translation>
</message>
<message>
  <source>within a distance of {radius}</source>
  <translation>até uma distância de {radius}</translation>
</message>
<message>
  <source>shared among octants</source>
  <translation>repartidas entre octantes</translation>
</message>
<message>
  <source>half of them from samples about {spacing} apart</source>
  <translation>metade delas entre amostras espaçadas de cerca de {spacing}</translation>
</message>
<message>
  <source>in an ellipse that follows the anisotropy</source>
  <translation>em uma elipse que segue a anisotropia</translation>
</message>
<message>
  <source>with the drift fitted to the whole survey</source>
  <translation>com a deriva ajustada a todo o levantamento</translation>
</message>
<message>
  <source>at least {count}</source>
  <translation>no mínimo {count}</translation>
</message>
<message>
  <source>The block size must be greater than zero.</source>
  <translation>O tamanho do bloco deve ser maior que zero.</translation>
</message>
<message>
  <source>Give the side of the square, or leave it empty for point kriging.</source>
  <translation>Informe o lado do quadrado, ou deixe vazio para krigagem pontual.</translation>
</message>
<message>
  <source>Give one of: {names}.</source>
  <translation>Informe um destes: {names}.</translation>
</message>
<message>
  <source>'{name}' is not known.</source>
  <translation>'{name}' não é conhecido.</translation>
</message>
<message>
  <source>Both '{first}' and '{second}' are given.</source>
  <translation>Foram informados '{first}' e também '{second}'.</translation>
</message>
<message>
  <source>The values and the labels of the stages differ in number.</source>
  <translation>Os valores e os rótulos dos estágios diferem em número.</translation>
</message>
<message>
  <source>Give every sample a label at every stage.</source>
  <translation>Dê a cada amostra um rótulo em cada estágio.</translation>
</message>
<message>
  <source>Dropped, without a value or a label</source>
  <translation>Descartadas, sem valor ou sem rótulo</translation>
</message>
<message>
  <source>The labels of '{name}' start again within each unit of the stage above.</source>
  <translation>Os rótulos de '{name}' recomeçam dentro de cada unidade do estágio acima.</translation>
</message>
<message>
  <source>The skewness is {skewness}, so a few values dominate. Try a transform.</source>
  <translation>A assimetria é {skewness}, e poucos valores dominam. Experimente uma transformação.</translation>
</message>
<message>
  <source>Analysis of variance gives '{name}' a negative component, {value}: that stage adds nothing measurable. It counts as zero in the percentages and the accumulated variance.</source>
  <translation>A análise de variância dá a '{name}' um componente negativo, {value}: esse estágio nada acrescenta de mensurável. Ele conta como zero nas porcentagens e na variância acumulada.</translation>
</message>
<message>
  <source>Any spacing meets a variance of {tolerance}: the mean alone is that precise. The spacing given is the effective range, beyond which kriging gains nothing.</source>
  <translation>Qualquer espaçamento atende a uma variância de {tolerance}: só a média já tem essa precisão. O espaçamento indicado é o alcance efetivo, além do qual a krigagem nada ganha.</translation>
</message>
<message>
  <source>A variance of {tolerance} cannot be reached: with the nugget of {nugget}, even a spacing of {spacing} leaves {variance}.</source>
  <translation>Não é possível atingir uma variância de {tolerance}: com o efeito pepita de {nugget}, até um espaçamento de {spacing} deixa {variance}.</translation>
</message>
<message>
  <source>Allow a greater variance, larger blocks or more neighbours.</source>
  <translation>Admita uma variância maior, blocos maiores ou mais vizinhos.</translation>
</message>
<message>
  <source>List the stages from the widest to the closest, or leave this one out.</source>
  <translation>Liste os estágios do mais espaçado ao mais próximo, ou deixe este de fora.</translation>
</message>
<message>
  <source>The stage '{name}' does not divide any unit of the stage above.</source>
  <translation>O estágio '{name}' não divide nenhuma unidade do estágio acima.</translation>
</message>
<message>
  <source>residual</source>
  <translation>resíduo</translation>
</message>
<message>
  <source>Every sample has its own label in '{name}', so nothing is nested.</source>
  <translation>Cada amostra tem seu próprio rótulo em '{name}', e assim nada está aninhado.</translation>
</message>
<message>
  <source>The spacings do not suit the stages {stages}.</source>
  <translation>Os espaçamentos não condizem com os estágios {stages}.</translation>
</message>
<message>
  <source>Give one for each, falling from the widest, or leave them empty.</source>
  <translation>Informe um para cada, em ordem decrescente, ou deixe vazio.</translation>
</message>
<message>
  <source>The spacings are those of the design.</source>
  <translation>Os espaçamentos são os do plano.</translation>
</message>
<message>
  <source>Spacings measured from the points: {spacings}.</source>
  <translation>Espaçamentos medidos a partir dos pontos: {spacings}.</translation>
</message>
<message>
  <source>The stages do not nest in space: their spacings are {spacings}.</source>
  <translation>Os estágios não se aninham no espaço: seus espaçamentos são {spacings}.</translation>
</message>
<message>
  <source>Check the labels and the order of the stages, or give the spacings.</source>
  <translation>Confira os rótulos e a ordem dos estágios, ou informe os espaçamentos.</translation>
</message>
<message>
  <source>The labels of '{name}' do not nest: {labels} occur in more than one unit of the stage above.</source>
  <translation>Os rótulos de '{name}' não se aninham: {labels} ocorrem em mais de uma unidade do estágio acima.</translation>
</message>
<message>
  <source>Correct those labels, and list the stages from the widest to the closest.</source>
  <translation>Corrija esses rótulos e liste os estágios do mais espaçado ao mais próximo.</translation>
</message>
<message>
  <source>The samples so far already meet the tolerance: none is added.</source>
  <translation>As amostras existentes já atendem à tolerância: nenhuma é acrescentada.</translation>
</message>
<message>
  <source>{count} new samples lower the mean variance from {mean} to {new_mean}, and the greatest from {greatest} to {new_greatest}.</source>
  <translation>{count} novas amostras reduzem a variância média de {mean} para {new_mean}, e a máxima de {greatest} para {new_greatest}.</translation>
</message>
<message>
  <source>With no number or tolerance given, 20 samples are added.</source>
  <translation>Sem número nem tolerância, são acrescentadas 20 amostras.</translation>
</message>
<message>
  <source>The places are chosen to lower the greatest variance.</source>
  <translation>Os lugares são escolhidos para reduzir a variância máxima.</translation>
</message>
<message>
  <source>The places are chosen to lower the mean variance.</source>
  <translation>Os lugares são escolhidos para reduzir a variância média.</translation>
</message>
<message>
  <source>{count} candidates lie outside the area open to sampling, and are left out.</source>
  <translation>{count} candidatos estão fora da área disponível para amostragem e ficam de fora.</translation>
</message>
<message>
  <source>{count} candidates lie on a sample or on another candidate, and are left out.</source>
  <translation>{count} candidatos coincidem com uma amostra ou com outro candidato e ficam de fora.</translation>
</message>
<message>
  <source>{count} new samples leave a variance of {value}, above the tolerance.</source>
  <translation>{count} novas amostras deixam uma variância de {value}, acima da tolerância.</translation>
</message>
<message>
  <source>{count} new samples exceed the limit of {limit}.</source>
  <translation>{count} novas amostras excedem o limite de {limit}.</translation>
</message>
<message>
  <source>For so many, lay a sampling grid.</source>
  <translation>Para tantas, trace uma malha amostral.</translation>
</message>
<message>
  <source>There are {candidates} places to choose from, too few for {count} samples.</source>
  <translation>Há {candidates} lugares para escolher, poucos para {count} amostras.</translation>
</message>
<message>
  <source>Ask for fewer samples, or give more candidates or a larger area.</source>
  <translation>Peça menos amostras, ou informe mais candidatos ou uma área maior.</translation>
</message>
<message>
  <source>square</source>
  <translation>quadrada</translation>
</message>
<message>
  <source>triangular</source>
  <translation>triangular</translation>
</message>
<message>
  <source>hexagonal</source>
  <translation>hexagonal</translation>
</message>
<message>
  <source>A grid cannot have the spacing {spacing} and the ratio {ratio}.</source>
  <translation>Uma malha não pode ter espaçamento {spacing} e razão {ratio}.</translation>
</message>
<message>
  <source>Give a positive spacing, and a ratio from 0.001 to 1.</source>
  <translation>Informe um espaçamento positivo e uma razão de 0.001 a 1.</translation>
</message>
<message>
  <source>a {pattern} grid with a spacing of {spacing}</source>
  <translation>uma malha {pattern} com espaçamento de {spacing}</translation>
</message>
<message>
  <source>a {pattern} grid with a spacing of {spacing} towards {across}°, stretched to {long} towards {azimuth}°</source>
  <translation>uma malha {pattern} com espaçamento de {spacing} na direção {across}°, alongado para {long} na direção {azimuth}°</translation>
</message>
<message>
  <source>{count} samples on {grid}.</source>
  <translation>{count} amostras em {grid}.</translation>
</message>
<message>
  <source>The share of close partners is {share} %.</source>
  <translation>A fração de pontos vizinhos próximos é {share} %.</translation>
</message>
<message>
  <source>Give one from 0 to 50.</source>
  <translation>Informe uma de 0 a 50.</translation>
</message>
<message>
  <source>With no spacing or number given, 100 samples are laid.</source>
  <translation>Sem espaçamento nem número, são dispostas 100 amostras.</translation>
</message>
<message>
  <source>The area of {area} is too small for a spacing of {spacing}: it holds {count} points, and {needed} are needed.</source>
  <translation>A área de {area} é pequena demais para um espaçamento de {spacing}: comporta {count} pontos, e são necessários {needed}.</translation>
</message>
<message>
  <source>Use a closer spacing or a larger area. Distances are in the map's units.</source>
  <translation>Use um espaçamento menor ou uma área maior. As distâncias estão nas unidades do mapa.</translation>
</message>
<message>
  <source>Each parcel has a grid of its own, with samples in proportion to its area and at least one. The spacing given is their average.</source>
  <translation>Cada talhão tem sua própria grade, com amostras em proporção à sua área e ao menos uma. O espaçamento informado é a média delas.</translation>
</message>
<message>
  <source>Parcels that the grid left short of their share, and that got their own: {names}.</source>
  <translation>Talhões que a grade deixou aquém de sua parte e que receberam a sua própria: {names}.</translation>
</message>
<message>
  <source>There are fewer nodes than parcels, so {count} parcels have none: {names}.</source>
  <translation>Há menos nós que talhões, por isso {count} talhões ficam sem nenhum: {names}.</translation>
</message>
<message>
  <source>Part of the area lies in no parcel.</source>
  <translation>Parte da área não está em nenhum talhão.</translation>
</message>
<message>
  <source>Give parcels that fill the area.</source>
  <translation>Informe talhões que preencham a área.</translation>
</message>
<message>
  <source>The area has no room for pairs {distances} apart.</source>
  <translation>A área não comporta pares separados por {distances}.</translation>
</message>
<message>
  <source>Give shorter, positive distances, or leave narrow parts out of the area.</source>
  <translation>Informe distâncias menores e positivas, ou retire da área as partes estreitas.</translation>
</message>
<message>
  <source>{count} nodes have a close partner, at distances of {distances}.</source>
  <translation>{count} nós têm um par próximo, a distâncias de {distances}.</translation>
</message>
<message>
  <source>Some pairs are no closer than the nodes of the grid.</source>
  <translation>Alguns pares não são mais próximos que os nós da malha.</translation>
</message>
<message>
  <source>The design would have {count} points, above the limit of {limit}.</source>
  <translation>O plano teria {count} pontos, acima do limite de {limit}.</translation>
</message>
<message>
  <source>Use a wider spacing or fewer samples. Distances are in the map's units.</source>
  <translation>Use um espaçamento maior ou menos amostras. As distâncias estão nas unidades do mapa.</translation>
</message>
<message>
  <source>The area is too narrow for a grid of {count} points.</source>
  <translation>A área é estreita demais para uma malha de {count} pontos.</translation>
</message>
<message>
  <source>Use a smaller margin or a larger area.</source>
  <translation>Use uma margem menor ou uma área maior.</translation>
</message>
<message>
  <source>No whole grid has exactly that many points, so {count} nodes were left out.</source>
  <translation>Nenhuma malha completa tem exatamente esse número de pontos; {count} nós ficaram de fora.</translation>
</message>
<message>
  <source>The spacings {spacings} do not make a nested scheme.</source>
  <translation>Os espaçamentos {spacings} não formam um esquema aninhado.</translation>
</message>
<message>
  <source>Give 2 to 10 positive distances, each shorter than the one before.</source>
  <translation>Informe de 2 a 10 distâncias positivas, cada uma menor que a anterior.</translation>
</message>
<message>
  <source>Use fewer stations or stages, or an unbalanced scheme.</source>
  <translation>Use menos estações ou estágios, ou um esquema não balanceado.</translation>
</message>
<message>
  <source>The area is too small for a spacing of {spacing}: {count} points have no place that far from them inside it.</source>
  <translation>A área é pequena demais para um espaçamento de {spacing}: {count} pontos não têm, dentro dela, lugar a essa distância.</translation>
</message>
<message>
  <source>Use shorter spacings, or leave small and narrow parts out of the area.</source>
  <translation>Use espaçamentos menores, ou retire da área as partes pequenas e estreitas.</translation>
</message>
<message>
  <source>Spacings that differ by less than a factor of 3 blur the stages' components.</source>
  <translation>Espaçamentos que diferem por um fator menor que 3 confundem os componentes dos estágios.</translation>
</message>
<message>
  <source>With only {count} stations the first stages will be poorly estimated.</source>
  <translation>Com apenas {count} estações, os primeiros estágios serão mal estimados.</translation>
</message>
<message>
  <source>Planning for a precision needs a variogram.</source>
  <translation>Planejar para uma precisão exige um variograma.</translation>
</message>
<message>
  <source>Give a model file or a formula, from an earlier survey or from similar land.</source>
  <translation>Informe um arquivo de modelo ou uma fórmula, de um levantamento anterior ou de área semelhante.</translation>
</message>
<message>
  <source>Variogram: {formula}</source>
  <translation>Variograma: {formula}</translation>
</message>
<message>
  <source>The model is a pure nugget, so it makes no difference where the samples lie.</source>
  <translation>O modelo é efeito pepita puro, e assim tanto faz onde ficam as amostras.</translation>
</message>
<message>
  <source>Find the scale of the variation first, with a nested survey.</source>
  <translation>Descubra antes a escala da variação, com um levantamento aninhado.</translation>
</message>
<message>
  <source>The variances and any tolerance are those of {variable}: in the field's own units they would depend on values that are not yet measured.</source>
  <translation>As variâncias e a tolerância são as de {variable}: nas unidades do campo, dependeriam de valores ainda não medidos.</translation>
</message>
<message>
  <source>The plan leaves out the covariates, so its variances are slightly too small.</source>
  <translation>O plano desconsidera as covariáveis, e por isso suas variâncias são um pouco pequenas demais.</translation>
</message>
<message>
  <source>A variance of {tolerance} cannot be reached at points: however dense the samples, it stays above the nugget, {nugget}.</source>
  <translation>Não é possível atingir uma variância de {tolerance} em pontos: por mais densas que sejam as amostras, ela fica acima do efeito pepita, {nugget}.</translation>
</message>
<message>
  <source>Allow a greater variance, or give a block size: block means lose the nugget.</source>
  <translation>Admita uma variância maior, ou informe um tamanho de bloco: as médias de blocos perdem o efeito pepita.</translation>
</message>
<message>
  <source>The rings of the area cross or overlap.</source>
  <translation>Os anéis da área se cruzam ou se sobrepõem.</translation>
</message>
<message>
  <source>List each ring's corners in order, and put each outer ring in its own polygon.</source>
  <translation>Liste em ordem os vértices de cada anel e ponha cada anel externo em seu próprio polígono.</translation>
</message>
<message>
  <source>A variance of {tolerance} cannot be reached: {count} new samples, spread over all the places allowed, would leave about {value}.</source>
  <translation>Não é possível atingir uma variância de {tolerance}: {count} novas amostras, distribuídas por todos os lugares permitidos, deixariam cerca de {value}.</translation>
</message>
<message>
  <source>Allow a greater variance or more places, or give a block size.</source>
  <translation>Admita uma variância maior ou mais lugares, ou informe um tamanho de bloco.</translation>
</message>
<message>
  <source>With over {count} samples, places are chosen in rounds, each among the gaps where the variance is then greatest.</source>
  <translation>Com mais de {count} amostras, os lugares são escolhidos em rodadas, cada uma entre as lacunas em que a variância é então máxima.</translation>
</message>
<message>
  <source>The candidates are thinned evenly to about {count}.</source>
  <translation>Os candidatos são reduzidos uniformemente a cerca de {count}.</translation>
</message>
<message>
  <source>On {grid}, the greatest variance is {variance}: a standard error of {error}.</source>
  <translation>Em {grid}, a variância máxima é {variance}: um erro padrão de {error}.</translation>
</message>
<message>
  <source>The area takes about {count} samples.</source>
  <translation>A área exige cerca de {count} amostras.</translation>
</message>
<message>
  <source>The grid is stretched by the model's anisotropy: ratio {ratio}.</source>
  <translation>A malha é alongada pela anisotropia do modelo: razão {ratio}.</translation>
</message>
<message>
  <source>A number of samples cannot be turned into a spacing.</source>
  <translation>Um número de amostras não pode ser convertido em espaçamento.</translation>
</message>
<message>
  <source>Give the area too.</source>
  <translation>Informe também a área.</translation>
</message>
<message>
  <source>There is nothing to plan for.</source>
  <translation>Não há meta para planejar.</translation>
</message>
<message>
  <source>Give a tolerable variance, a number of samples, a budget or a spacing.</source>
  <translation>Informe uma variância tolerável, um número de amostras, um orçamento ou um espaçamento.</translation>
</message>
<message>
  <source>With no goal given, the spacing is half the effective range.</source>
  <translation>Sem meta informada, o espaçamento é metade do alcance efetivo.</translation>
</message>
<message>
  <source>With only {count} samples the area's edges will be less precise than planned.</source>
  <translation>Com apenas {count} amostras, as bordas da área serão menos precisas que o planejado.</translation>
</message>
<message>
  <source>Each block holds so many samples that the variance given is an upper bound.</source>
  <translation>Cada bloco contém tantas amostras que a variância indicada é um limite superior.</translation>
</message>
<message>
  <source>Sites</source>
  <translation>Locais</translation>
</message>
<message>
  <source>Minimum</source>
  <translation>Mínimo</translation>
</message>
<message>
  <source>Lower quartile</source>
  <translation>Primeiro quartil</translation>
</message>
<message>
  <source>Median</source>
  <translation>Mediana</translation>
</message>
<message>
  <source>Mean</source>
  <translation>Média</translation>
</message>
<message>
  <source>Upper quartile</source>
  <translation>Terceiro quartil</translation>
</message>
<message>
  <source>Maximum</source>
  <translation>Máximo</translation>
</message>
<message>
  <source>Variance</source>
  <translation>Variância</translation>
</message>
<message>
  <source>Standard deviation</source>
  <translation>Desvio padrão</translation>
</message>
<message>
  <source>Coefficient of variation (%)</source>
  <translation>Coeficiente de variação (%)</translation>
</message>
<message>
  <source>Skewness</source>
  <translation>Assimetria</translation>
</message>
<message>
  <source>Excess kurtosis</source>
  <translation>Excesso de curtose</translation>
</message>
<message>
  <source>A variogram from under 100 sites is unreliable.</source>
  <translation>Um variograma com menos de 100 locais não é confiável.</translation>
</message>
<message>
  <source>Global outliers: {count} (feature ids {ids}).</source>
  <translation>Valores atípicos globais: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Spatial outliers: {count} (feature ids {ids}).</source>
  <translation>Valores atípicos espaciais: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>The class field does not sort the samples into classes.</source>
  <translation>O campo de classe não separa as amostras em classes.</translation>
</message>
<message>
  <source>Choose a field with at least two classes, some of which hold several samples.</source>
  <translation>Escolha um campo com ao menos duas classes, algumas com várias amostras.</translation>
</message>
<message>
  <source>Without a class, left out of the analysis of variance: {count} (feature ids {ids}).</source>
  <translation>Sem classe, fora da análise de variância: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Lines are given, and so are the samples' distances or their lines' names.</source>
  <translation>Foram dadas linhas, e também as distâncias das amostras ou os nomes de suas linhas.</translation>
</message>
<message>
  <source>A sample lacks its line or its distance.</source>
  <translation>Falta a uma amostra sua linha ou sua distância.</translation>
</message>
<message>
  <source>Give one for each.</source>
  <translation>Informe um para cada.</translation>
</message>
<message>
  <source>Dropped, without a line or a distance</source>
  <translation>Descartadas, sem linha ou sem distância</translation>
</message>
<message>
  <source>Check the field that names the lines, and the distances.</source>
  <translation>Confira o campo que identifica as linhas, e as distâncias.</translation>
</message>
<message>
  <source>{count} samples lie more than {limit} from every line.</source>
  <translation>{count} amostras estão a mais de {limit} de todas as linhas.</translation>
</message>
<message>
  <source>Check the lines and their CRS, or give the greatest distance from a line.</source>
  <translation>Confira as linhas e seu SRC, ou informe a distância máxima até uma linha.</translation>
</message>
<message>
  <source>Dropped, more than {limit} from every line: {count} (feature ids {ids}).</source>
  <translation>Descartadas, a mais de {limit} de todas as linhas: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Distances are measured along the given lines.</source>
  <translation>As distâncias são medidas ao longo das linhas dadas.</translation>
</message>
<message>
  <source>{count} samples repeat a distance at another place.</source>
  <translation>{count} amostras repetem uma distância em outro lugar.</translation>
</message>
<message>
  <source>If there are several lines, give the field that names them.</source>
  <translation>Se houver várias linhas, informe o campo que as identifica.</translation>
</message>
<message>
  <source>Distances follow the samples' own alignment; none lies more than {offset} off it.</source>
  <translation>As distâncias seguem o alinhamento das próprias amostras; nenhuma se afasta dele mais de {offset}.</translation>
</message>
<message>
  <source>The points form no transect: they are scattered, or their lines cross or branch.</source>
  <translation>Os pontos não formam um transecto: estão dispersos, ou suas linhas se cruzam ou se ramificam.</translation>
</message>
<message>
  <source>Give a line layer, a distance field or a field that names the lines. For samples spread over an area, compute a variogram instead.</source>
  <translation>Informe uma camada de linhas, um campo de distância ou um campo que identifique as linhas. Para amostras espalhadas por uma área, calcule um variograma.</translation>
</message>
<message>
  <source>A step of {step} gives more than {limit} estimates.</source>
  <translation>Um passo de {step} dá mais de {limit} estimativas.</translation>
</message>
<message>
  <source>Use a longer step. Distances are in the map's units.</source>
  <translation>Use um passo maior. As distâncias estão nas unidades do mapa.</translation>
</message>
<message>
  <source>Estimates are made every {step}.</source>
  <translation>As estimativas são feitas a cada {step}.</translation>
</message>
<message>
  <source>Give up to 10 whole numbers from {least} to {most}.</source>
  <translation>Informe até 10 números inteiros de {least} a {most}.</translation>
</message>
<message>
  <source>No line has three samples at different distances.</source>
  <translation>Nenhuma linha tem três amostras a distâncias diferentes.</translation>
</message>
<message>
  <source>{count} samples share their distance with another, and are averaged.</source>
  <translation>{count} amostras têm a mesma distância que outra e são reunidas pela média.</translation>
</message>
<message>
  <source>Lines with fewer than three samples are left out: {names}.</source>
  <translation>Linhas com menos de três amostras ficam de fora: {names}.</translation>
</message>
<message>
  <source>Lines: {lines}, with {count} samples at intervals of {interval}; gaps: {gaps}.</source>
  <translation>Linhas: {lines}, com {count} amostras a intervalos de {interval}; lacunas: {gaps}.</translation>
</message>
<message>
  <source>Lines: {lines}, with {count} samples unevenly spaced, about {interval} apart.</source>
  <translation>Linhas: {lines}, com {count} amostras de espaçamento irregular, de cerca de {interval}.</translation>
</message>
<message>
  <source>Shape: {shape}, with the least AIC of {count} fits by weighted least squares.</source>
  <translation>Forma: {shape}, com o menor AIC entre {count} ajustes por mínimos quadrados ponderados.</translation>
</message>
<message>
  <source>Shape: {shape}, the best of {count} fits but for the periodic ones, which no clear peak of the spectrum supports.</source>
  <translation>Forma: {shape}, a melhor de {count} ajustes, afora os periódicos, que nenhum pico claro do espectro sustenta.</translation>
</message>
<message>
  <source>The model's wave may be due to chance. Unless you expect one of that length, give as the formula a candidate without a wave, from the report.</source>
  <translation>A onda do modelo pode ser obra do acaso. A menos que espere uma desse comprimento, informe como fórmula um candidato sem onda, do relatório.</translation>
</message>
<message>
  <source>Fewer than two lags lie within {max_lag}.</source>
  <translation>Há menos de dois lags até {max_lag}.</translation>
</message>
<message>
  <source>Give the fractal dimension a greater lag, or leave it empty.</source>
  <translation>Dê à dimensão fractal uma distância máxima maior, ou deixe-a vazia.</translation>
</message>
<message>
  <source>The values do not vary along any line.</source>
  <translation>Os valores não variam ao longo de nenhuma linha.</translation>
</message>
<message>
  <source>The lag windows {windows} do not fit the transect.</source>
  <translation>As janelas de defasagem {windows} não cabem no transecto.</translation>
</message>
<message>
  <source>The drift windows {windows} are not allowed.</source>
  <translation>As janelas de deriva {windows} não são permitidas.</translation>
</message>
<message>
  <source>With only {count} samples, the variogram and the spectrum are rough guides.</source>
  <translation>Com apenas {count} amostras, o variograma e o espectro são só indicativos.</translation>
</message>
<message>
  <source>The spectrum has no peak.</source>
  <translation>O espectro não tem pico.</translation>
</message>
<message>
  <source>With a window of {window} lags the spectrum peaks at {frequency} cycles an interval, a wavelength of {wavelength}, {height} times as high as its background.</source>
  <translation>Com uma janela de {window} defasagens, o espectro tem pico em {frequency} ciclos por intervalo, um comprimento de onda de {wavelength}, com {height} vezes a altura do fundo.</translation>
</message>
<message>
  <source>That is clear evidence of a wave.</source>
  <translation>Isso é evidência clara de uma onda.</translation>
</message>
<message>
  <source>That confirms a wave that was expected there, but alone it could be chance.</source>
  <translation>Isso confirma uma onda já esperada ali, mas, por si só, pode ser acaso.</translation>
</message>
<message>
  <source>That is no more than chance would give.</source>
  <translation>Isso não é mais do que o acaso daria.</translation>
</message>
<message>
  <source>This method needs a number at each site, so each of the {count} limits is replaced by a value drawn beyond it (seed 0), in keeping with its neighbours.</source>
  <translation>Este método precisa de um número em cada local; por isso cada um dos {count} limites é substituído por um valor sorteado além dele (semente 0), coerente com os vizinhos.</translation>
</message>
<message>
  <source>The variogram is of least-squares residuals, which is biased low at long lags.</source>
  <translation>O variograma é de resíduos de mínimos quadrados, subestimado nas distâncias longas.</translation>
</message>
<message>
  <source>Lags: {lags}.</source>
  <translation>Distâncias: {lags}.</translation>
</message>
<message>
  <source>Depth (cm)</source>
  <translation>Profundidade (cm)</translation>
</message>
<message>
  <source>All profiles</source>
  <translation>Todos os perfis</translation>
</message>
<message>
  <source>Horizons</source>
  <translation>Horizontes</translation>
</message>
<message>
  <source>Profile {name}</source>
  <translation>Perfil {name}</translation>
</message>
<message>
  <source>{field} estimate</source>
  <translation>Estimativa de {field}</translation>
</message>
<message>
  <source>{field} standard error</source>
  <translation>Erro padrão de {field}</translation>
</message>
<message>
  <source>Distance from A towards B</source>
  <translation>Distância de A em direção a B</translation>
</message>
<message>
  <source>{level} % limits</source>
  <translation>Limites de {level} %</translation>
</message>
<message>
  <source>Estimate</source>
  <translation>Estimativa</translation>
</message>
<message>
  <source>Estimates at the targets</source>
  <translation>Estimativas nos alvos</translation>
</message>
<message>
  <source>Feature</source>
  <translation>Feição</translation>
</message>
<message>
  <source>Depth curves</source>
  <translation>Curvas em profundidade</translation>
</message>
<message>
  <source>Left: the horizons, and the mean curve with the limits of a profile far from all others. Right: a low, a middling and a high profile, each predicted without itself.</source>
  <translation>À esquerda: os horizontes e a curva média, com os limites de um perfil distante de todos os outros. À direita: um perfil de valores baixos, um de médios e um de altos, cada um predito sem ele mesmo.</translation>
</message>
<message>
  <source>Vertical section</source>
  <translation>Seção vertical</translation>
</message>
<message>
  <source>Along the long axis of the survey, from A {start} to B {end}. Black lines are the profiles beside it, and dots their horizons, on the same colour scale.</source>
  <translation>Ao longo do eixo maior do levantamento, de A {start} a B {end}. As linhas pretas são os perfis próximos, e os pontos, seus horizontes, na mesma escala de cores.</translation>
</message>
<message>
  <source>Maps</source>
  <translation>Mapas</translation>
</message>
<message>
  <source>The estimates, on one colour scale. A to B is the vertical section.</source>
  <translation>As estimativas, em uma só escala de cores. A linha de A a B é a seção vertical.</translation>
</message>
<message>
  <source>The standard errors, on one colour scale: how far off an estimate may be.</source>
  <translation>Os erros padrão, numa só escala de cores: quanto uma estimativa pode errar.</translation>
</message>
<message>
  <source>Model</source>
  <translation>Modelo</translation>
</message>
<message>
  <source>The one model, as it holds for each interval: the mean, and the variogram of {variable} across the land, with ranges in the working unit.</source>
  <translation>O modelo único, tal como vale em cada intervalo: a média e o variograma horizontal de {variable}, com alcances na unidade de trabalho.</translation>
</message>
<message>
  <source>Interval</source>
  <translation>Intervalo</translation>
</message>
<message>
  <source>Profiles that reach its middle</source>
  <translation>Perfis que chegam ao seu meio</translation>
</message>
<message>
  <source>Variogram</source>
  <translation>Variograma</translation>
</message>
<message>
  <source>Shares of its terms (%)</source>
  <translation>Participação de seus termos (%)</translation>
</message>
<message>
  <source>By the depth of the horizons' middles</source>
  <translation>Pela profundidade do meio dos horizontes</translation>
</message>
<message>
  <source>Samples</source>
  <translation>Amostras</translation>
</message>
<message>
  <source>Mean error</source>
  <translation>Erro médio</translation>
</message>
<message>
  <source>Stated RMSE</source>
  <translation>RMSE declarado</translation>
</message>
<message>
  <source>Variance explained (%)</source>
  <translation>Variância explicada (%)</translation>
</message>
<message>
  <source>Within their limits (%)</source>
  <translation>Dentro dos seus limites (%)</translation>
</message>
<message>
  <source>{variable} in {horizons} horizons of {profiles} profiles was modelled in three dimensions on the horizons' own intervals (after Orton, Pringle and Bishop 2016), with a mean and a variance that change with depth. The covariance, a sum of products of a correlation across the land and a covariance down the profile, was fitted by {method}. Means over each interval were kriged from it.</source>
  <translation>{variable}, em {horizons} horizontes de {profiles} perfis, foi modelado em três dimensões nos intervalos dos próprios horizontes (segundo Orton, Pringle e Bishop 2016), com média e variância que mudam com a profundidade. A covariância, uma soma de produtos de uma correlação no terreno por uma covariância ao longo do perfil, foi ajustada por {method}. A partir dela foram krigadas as médias de cada intervalo.</translation>
</message>
<message>
  <source>The estimate is a mean of kriging with the same weights on several scales: {scales}. The variogram and the limits are those of the first, whose probability is {share} %.</source>
  <translation>A estimativa é uma média de krigagens com os mesmos pesos em várias escalas: {scales}. O variograma e os limites são os da primeira, cuja probabilidade é de {share} %.</translation>
</message>
<message>
  <source>In %, g/kg or shares of 1. Any two of the three fractions are enough.</source>
  <translation>Em %, g/kg ou frações de 1. Bastam duas quaisquer das três frações.</translation>
</message>
<message>
  <source>Sand</source>
  <translation>Areia</translation>
</message>
<message>
  <source>Silt</source>
  <translation>Silte</translation>
</message>
<message>
  <source>Clay</source>
  <translation>Argila</translation>
</message>
<message>
  <source>If the rows at a place are horizons, give the fields of their depths.</source>
  <translation>Se as linhas de um mesmo lugar são horizontes, informe os campos de suas profundidades.</translation>
</message>
<message>
  <source>The field '{field}' is both mapped and a covariate.</source>
  <translation>O campo '{field}' é ao mesmo tempo mapeado e covariável.</translation>
</message>
<message>
  <source>Untick it among the covariate fields.</source>
  <translation>Desmarque-o entre os campos de covariáveis.</translation>
</message>
<message>
  <source>Depths are asked for, but no field gives the top of each horizon.</source>
  <translation>Foram pedidas profundidades, mas nenhum campo dá o topo de cada horizonte.</translation>
</message>
<message>
  <source>Choose that field, or clear the bottom, the depths and the second table.</source>
  <translation>Escolha esse campo, ou limpe a base, as profundidades e a segunda tabela.</translation>
</message>
<message>
  <source>Harmonise horizons</source>
  <translation>Harmonizar horizontes</translation>
</message>
<message>
  <source>Use this for a table of values at standard depths, made profile by profile from horizons of any depths. For a map, use 'Krige in depth', which takes the horizons as they are.

An equal-area spline is drawn through each profile and averaged over each interval. Nothing is extrapolated: where a profile ends inside an interval, its row ends there too. If no value is negative, no result is.</source>
  <translation>Use para obter uma tabela de valores em profundidades padronizadas, feita perfil a perfil a partir de horizontes de quaisquer profundidades. Para um mapa, use 'Krigar em profundidade', que aceita os horizontes como estão.

Uma spline de áreas iguais é traçada em cada perfil, e sua média é calculada em cada intervalo. Nada é extrapolado: se um perfil termina dentro de um intervalo, sua linha também termina ali. Se nenhum valor é negativo, nenhum resultado o é.</translation>
</message>
<message>
  <source>A row for each horizon: points, or a table whose sites are given as the second table.</source>
  <translation>Uma linha para cada horizonte: pontos, ou uma tabela cujos locais são dados na segunda tabela.</translation>
</message>
<message>
  <source>Smoothing (λ)</source>
  <translation>Suavização (λ)</translation>
</message>
<message>
  <source>At 0 the mean of every horizon is kept exactly. More allows for error.</source>
  <translation>Com 0, a média de cada horizonte é mantida exatamente. Valores maiores admitem erro.</translation>
</message>
<message>
  <source>Harmonised profiles</source>
  <translation>Perfis harmonizados</translation>
</message>
<message>
  <source>A point for each profile and interval, with the fields profile, interval, top, bottom and value.</source>
  <translation>Um ponto para cada perfil e intervalo, com os campos profile, interval, top, bottom e value.</translation>
</message>
<message>
  <source>No profile reaches these intervals.</source>
  <translation>Nenhum perfil chega a esses intervalos.</translation>
</message>
<message>
  <source>Ask for other depths.</source>
  <translation>Peça outras profundidades.</translation>
</message>
<message>
  <source>{field} by depth</source>
  <translation>{field} por profundidade</translation>
</message>
<message>
  <source>A row for each horizon: points, or a table whose sites are given as the second table. Polygons are taken as profiles bulked over them.</source>
  <translation>Uma linha por horizonte: pontos, ou uma tabela cujos locais são dados na segunda tabela. Polígonos são tomados como perfis compostos sobre eles.</translation>
</message>
<message>
  <source>Top of the horizon</source>
  <translation>Topo do horizonte</translation>
</message>
<message>
  <source>Down from the surface, in cm or in its stated unit. It may hold such as 0-30 cm.</source>
  <translation>A partir da superfície, em cm ou na unidade declarada. Pode conter, por exemplo, 0-30 cm.</translation>
</message>
<message>
  <source>Bottom of the horizon</source>
  <translation>Base do horizonte</translation>
</message>
<message>
  <source>Empty if the field of the top holds whole intervals. The last may be open: 100+.</source>
  <translation>Vazio se o campo do topo contém intervalos inteiros. O último pode ser aberto: 100+.</translation>
</message>
<message>
  <source>Depths of the intervals (cm)</source>
  <translation>Profundidades dos intervalos (cm)</translation>
</message>
<message>
  <source>Their edges, parted by spaces. Empty: {edges}, cut at the deepest horizon.</source>
  <translation>Seus limites, separados por espaços. Vazio: {edges}, cortados no horizonte mais profundo.</translation>
</message>
<message>
  <source>Name of the profile</source>
  <translation>Nome do perfil</translation>
</message>
<message>
  <source>Names profiles in messages and joins the two tables. Empty: a place is one.</source>
  <translation>Identifica os perfis nas mensagens e une as duas tabelas. Vazio: cada lugar é um perfil.</translation>
</message>
<message>
  <source>Second table (sites or horizons)</source>
  <translation>Segunda tabela (locais ou horizontes)</translation>
</message>
<message>
  <source>Where one table has the sites and another the horizons, give either here; both need the name of the profile. The dialog lists the fields of the first table, so there give the horizons first and the sites here.</source>
  <translation>Se uma tabela tem os locais e outra os horizontes, informe qualquer uma aqui; ambas precisam do nome do perfil. O diálogo lista os campos da primeira tabela; por isso, nele, informe primeiro os horizontes e aqui os locais.</translation>
</message>
<message>
  <source>The depth intervals must adjoin, so the gaps between them are included.</source>
  <translation>Os intervalos de profundidade devem ser contíguos; por isso as lacunas entre eles são incluídas.</translation>
</message>
<message>
  <source>The intervals end within 3 cm of the surface. Are they given in metres?</source>
  <translation>Os intervalos terminam a até 3 cm da superfície. Foram informados em metros?</translation>
</message>
<message>
  <source>Krige in depth</source>
  <translation>Krigar em profundidade</translation>
</message>
<message>
  <source>Use this when a site has a row for each horizon: it maps a property for each of several depth intervals, with its errors. For one sample a site, use 'Krige'.

One model in three dimensions is fitted to the horizons as they are, with a mean and a variance that change with depth, so shallow profiles inform the deep layers too. The effects of any covariates or soil map are learnt, and change with depth as well. Each raster has a named band for each interval, and targets get a row for each.

Read the report before you use the maps: it validates on whole profiles, and shows the depth curves and a vertical section.</source>
  <translation>Use quando um local tem uma linha para cada horizonte: mapeia um atributo em cada um de vários intervalos de profundidade, com seus erros. Para uma amostra por local, use 'Krigar'.

Um só modelo em três dimensões é ajustado aos horizontes como estão, com média e variância que mudam com a profundidade, de modo que os perfis rasos também informam as camadas profundas. Os efeitos de covariáveis ou de um mapa de solos são aprendidos, e também mudam com a profundidade. Cada raster tem uma banda nomeada para cada intervalo, e os alvos recebem uma linha para cada um.

Leia o relatório antes de usar os mapas: ele valida com perfis inteiros e mostra as curvas em profundidade e uma seção vertical.</translation>
</message>
<message>
  <source>The profiles behind each estimate; 0 for all. Empty: as many as matter.</source>
  <translation>Os perfis usados em cada estimativa; 0 para todos. Vazio: tantos quantos importarem.</translation>
</message>
<message>
  <source>{field} in depth</source>
  <translation>{field} em profundidade</translation>
</message>
<message>
  <source>Krige texture</source>
  <translation>Krigar textura</translation>
</message>
<message>
  <source>Use this to map sand, silt and clay together, and the texture class. Unlike 'Krige' for each fraction, it has them positive and summing to 100 in every cell.

Give two or three fractions. If the rows are horizons, give their depths too, and every output has bands for each interval. The class that is mapped is the most probable one, and a second map says how probable it is.

Read the report before you use the maps: it validates the fractions and the classes, and shows the texture triangle.</source>
  <translation>Use para mapear areia, silte e argila em conjunto, e a classe textural. Ao contrário de 'Krigar' para cada fração, mantém-nas positivas e somando 100 em todas as células.

Informe duas ou três frações. Se as linhas são horizontes, informe também suas profundidades, e cada saída terá bandas para cada intervalo. A classe mapeada é a mais provável, e um segundo mapa diz qual é sua probabilidade.

Leia o relatório antes de usar os mapas: ele valida as frações e as classes e mostra o triângulo textural.</translation>
</message>
<message>
  <source>Points or a table, with a row for each sample or each horizon. Polygons are taken as samples bulked over them.</source>
  <translation>Pontos ou uma tabela, com uma linha por amostra ou por horizonte. Polígonos são tomados como amostras compostas sobre eles.</translation>
</message>
<message>
  <source>Three bands in % that sum to 100. With depths, three for each interval in turn.</source>
  <translation>Três bandas em % que somam 100. Com profundidades, três para cada intervalo, em sequência.</translation>
</message>
<message>
  <source>The targets with new fields: sand, silt and clay, the limits of each, class and probability. With depths, a row for each interval, with its top and bottom.</source>
  <translation>Os alvos com novos campos: sand, silt e clay, os limites de cada um, class e probability. Com profundidades, uma linha para cada intervalo, com top e bottom.</translation>
</message>
<message>
  <source>Texture classes</source>
  <translation>Classes texturais</translation>
</message>
<message>
  <source>USDA and FAO/WRB have the same twelve classes, but part silt from sand at 50 and at 63 µm. The fractions are not converted.</source>
  <translation>USDA e FAO/WRB têm as mesmas doze classes, mas separam silte de areia em 50 e em 63 µm. As frações não são convertidas.</translation>
</message>
<message>
  <source>Validation ({scheme}): RMSE {errors} % for sand, silt and clay.</source>
  <translation>Validação ({scheme}): RMSE de {errors} % para areia, silte e argila.</translation>
</message>
<message>
  <source>Texture</source>
  <translation>Textura</translation>
</message>
<message>
  <source>Total (t)</source>
  <translation>Total (t)</translation>
</message>
<message>
  <source>Lower limit of the total (t)</source>
  <translation>Limite inferior do total (t)</translation>
</message>
<message>
  <source>Upper limit of the total (t)</source>
  <translation>Limite superior do total (t)</translation>
</message>
<message>
  <source>Change of the total (t)</source>
  <translation>Variação do total (t)</translation>
</message>
<message>
  <source>Lower limit of the change (t)</source>
  <translation>Limite inferior da variação (t)</translation>
</message>
<message>
  <source>Upper limit of the change (t)</source>
  <translation>Limite superior da variação (t)</translation>
</message>
<message>
  <source>Smallest detectable change (t)</source>
  <translation>Menor variação detectável (t)</translation>
</message>
<message>
  <source>Carbon or nutrient stock</source>
  <translation>Estoque de carbono ou nutriente</translation>
</message>
<message>
  <source>Use this for the mass of carbon or a nutrient down to a depth, as a map in t/ha and as the totals of parcels. For contents and not tonnes, use 'Krige in depth'.

Content × bulk density × (1 − stones) is summed down each profile and then kriged. The limits of a total allow for the correlation of errors between places and depths. Bulk density need not be measured at every site.

With an earlier survey or a field of the year, under 'Advanced', it also gives the change with its limits, on equivalent soil mass too, and the smallest change that could have been detected.</source>
  <translation>Use para a massa de carbono ou de um nutriente até uma profundidade, como mapa em t/ha e como totais por talhão. Para teores, e não toneladas, use 'Krigar em profundidade'.

Teor × densidade do solo × (1 − pedras) é somado ao longo de cada perfil e depois krigado. Os limites de um total consideram a correlação dos erros entre locais e profundidades. A densidade não precisa ser medida em todos os locais.

Com um levantamento anterior ou um campo do ano, em 'Avançado', dá também a variação com seus limites, inclusive em massa equivalente de solo, e a menor variação que poderia ter sido detectada.</translation>
</message>
<message>
  <source>Down from the surface. It may hold the whole interval as text, such as 0-30 cm. Empty: every sample spans the depth of the stock.</source>
  <translation>A partir da superfície. Pode conter o intervalo inteiro como texto, como 0-30 cm. Vazio: cada amostra abrange a profundidade do estoque.</translation>
</message>
<message>
  <source>Empty: 0 30. More edges, as in 0 30 100, give each interval and then their sum.</source>
  <translation>Vazio: 0 30. Mais limites, como em 0 30 100, dão cada intervalo e depois a soma deles.</translation>
</message>
<message>
  <source>Parcels, for their means and totals; or points.</source>
  <translation>Talhões, para suas médias e totais; ou pontos.</translation>
</message>
<message>
  <source>The targets with their stocks in t/ha, totals in t, limits, and any changes.</source>
  <translation>Os alvos com seus estoques em t/ha, totais em t, limites e eventuais variações.</translation>
</message>
<message>
  <source>The least that the stock of the whole depth can be, in t/ha.</source>
  <translation>O menor valor possível do estoque em toda a profundidade, em t/ha.</translation>
</message>
<message>
  <source>The most that the stock of the whole depth can be, in t/ha.</source>
  <translation>O maior valor possível do estoque em toda a profundidade, em t/ha.</translation>
</message>
<message>
  <source>Validation is of single profiles, and cannot see an error in a predicted density.</source>
  <translation>A validação é de perfis isolados, e não enxerga erro numa densidade predita.</translation>
</message>
<message>
  <source>Unit of the content</source>
  <translation>Unidade do teor</translation>
</message>
<message>
  <source>By mass of the dry fine earth. Empty: as the table says, or else g/kg.</source>
  <translation>Em massa da terra fina seca. Vazio: como diz a tabela, ou então g/kg.</translation>
</message>
<message>
  <source>Bulk density (g/cm³)</source>
  <translation>Densidade do solo (g/cm³)</translation>
</message>
<message>
  <source>Of the fine earth. It may be blank in many rows. Without it a density is assumed, and the stock is only a rough figure.</source>
  <translation>Da terra fina. Pode estar em branco em muitas linhas. Sem ela supõe-se uma densidade, e o estoque é apenas aproximado.</translation>
</message>
<message>
  <source>Stones (% of the volume)</source>
  <translation>Pedras (% do volume)</translation>
</message>
<message>
  <source>Empty: none. Where rock ends a profile, add a horizon with 100.</source>
  <translation>Vazio: nenhuma. Onde a rocha encerra um perfil, acrescente um horizonte com 100.</translation>
</message>
<message>
  <source>Assumed bulk density (g/cm³)</source>
  <translation>Densidade do solo suposta (g/cm³)</translation>
</message>
<message>
  <source>Used only if none was measured.</source>
  <translation>Usada apenas se nenhuma foi medida.</translation>
</message>
<message>
  <source>Needed only if its name differs from that of the samples' field.</source>
  <translation>Necessário só se o nome for diferente do campo das amostras.</translation>
</message>
<message>
  <source>Its horizons, at the same sites or at others, for the change since then.</source>
  <translation>Seus horizontes, nos mesmos locais ou em outros, para a variação desde então.</translation>
</message>
<message>
  <source>Content in the earlier survey</source>
  <translation>Teor no levantamento anterior</translation>
</message>
<message>
  <source>Bulk density in the earlier survey</source>
  <translation>Densidade do solo no levantamento anterior</translation>
</message>
<message>
  <source>Most horizons have under {value} g/kg, which is little for carbon. Is it in %?</source>
  <translation>A maioria dos horizontes tem menos de {value} g/kg, o que é pouco para carbono. Estará em %?</translation>
</message>
<message>
  <source>{field} stock</source>
  <translation>Estoque de {field}</translation>
</message>
<message>
  <source>With a date or year, all surveys must be in the one table.</source>
  <translation>Com data ou ano, todos os levantamentos devem estar na mesma tabela.</translation>
</message>
<message>
  <source>Leave the earlier survey or the field of the time empty.</source>
  <translation>Deixe vazio o levantamento anterior ou o campo da época.</translation>
</message>
<message>
  <source>A field of the earlier survey is chosen, but not its layer.</source>
  <translation>Foi escolhido um campo do levantamento anterior, mas não a sua camada.</translation>
</message>
<message>
  <source>Choose the earlier survey. It may be the same layer as the later one.</source>
  <translation>Escolha o levantamento anterior. Pode ser a mesma camada do posterior.</translation>
</message>
<message>
  <source>No depth fields are given, so the depths are those in {fields}.</source>
  <translation>Nenhum campo de profundidade foi dado; usam-se as profundidades de {fields}.</translation>
</message>
<message>
  <source>Dropped, '{field}' is impossible, such as {value}</source>
  <translation>Descartadas, '{field}' é impossível, como {value}</translation>
</message>
<message>
  <source>The field with the top of the horizons is not given.</source>
  <translation>Não foi informado o campo com o topo dos horizontes.</translation>
</message>
<message>
  <source>Choose it. Only samples that all span one interval can do without.</source>
  <translation>Escolha-o. Só amostras que abrangem todas um mesmo intervalo podem dispensá-lo.</translation>
</message>
<message>
  <source>No depth fields are given, so every sample is taken to span {interval}.</source>
  <translation>Não há campos de profundidade, por isso supõe-se que cada amostra abrange {interval}.</translation>
</message>
<message>
  <source>'{field}' is read as {chosen}, though the table says {unit}.</source>
  <translation>'{field}' é lido como {chosen}, embora a tabela diga {unit}.</translation>
</message>
<message>
  <source>No unit is known for '{field}', so it is assumed to be {assumed}. If it is not, the stocks are wrong: set 'Unit of the content'.</source>
  <translation>Não se conhece a unidade de '{field}'; supõe-se {assumed}. Se não for, os estoques estão errados: defina 'Unidade do teor'.</translation>
</message>
<message>
  <source>The content is assumed to be in {assumed}.</source>
  <translation>Supõe-se que o teor esteja em {assumed}.</translation>
</message>
<message>
  <source>'{field}' is in {unit}, which is not a share of the soil's mass.</source>
  <translation>'{field}' está em {unit}, que não é uma fração da massa do solo.</translation>
</message>
<message>
  <source>Convert it to g/kg, % or mg/kg, and choose that as the unit of the content.</source>
  <translation>Converta-o para g/kg, % ou mg/kg, e escolha essa como a unidade do teor.</translation>
</message>
<message>
  <source>The content is read as {unit}.</source>
  <translation>O teor é lido em {unit}.</translation>
</message>
<message>
  <source>Change</source>
  <translation>Variação</translation>
</message>
<message>
  <source>With an earlier survey: the gain in t/ha, at a fixed depth and, in a second band, on equivalent soil mass. With a date or year, each is followed by its variance and the probability of a rise.</source>
  <translation>Com um levantamento anterior: o ganho em t/ha, em profundidade fixa e, numa segunda banda, em massa equivalente de solo. Com data ou ano, cada um é seguido de sua variância e da probabilidade de aumento.</translation>
</message>
<message>
  <source>Standard error of the change</source>
  <translation>Erro padrão da variação</translation>
</message>
<message>
  <source>In t/ha, with the same bands as the change.</source>
  <translation>Em t/ha, com as mesmas bandas da variação.</translation>
</message>
<message>
  <source>at a fixed depth</source>
  <translation>em profundidade fixa</translation>
</message>
<message>
  <source>on equivalent soil mass</source>
  <translation>em massa equivalente de solo</translation>
</message>
<message>
  <source>{field} change</source>
  <translation>{field}, variação</translation>
</message>
<message>
  <source>{field} change, standard error</source>
  <translation>{field}, erro padrão da variação</translation>
</message>
<message>
  <source>The layer has no CRS, so the totals take its coordinates for metres.</source>
  <translation>A camada não tem SRC, por isso os totais tomam suas coordenadas como metros.</translation>
</message>
<message>
  <source>The projection multiplies areas by {factor} here. The totals are of true areas.</source>
  <translation>A projeção multiplica as áreas por {factor} aqui. Os totais são das áreas verdadeiras.</translation>
</message>
<message>
  <source>There is no grand total: the covariates are known only at the targets.</source>
  <translation>Não há total geral: as covariáveis só são conhecidas nos alvos.</translation>
</message>
<message>
  <source>All the polygons</source>
  <translation>Todos os polígonos</translation>
</message>
<message>
  <source>The mask</source>
  <translation>A máscara</translation>
</message>
<message>
  <source>The land among the profiles</source>
  <translation>A área entre os perfis</translation>
</message>
<message>
  <source>The polygons overlap. The total of them all counts that land once.</source>
  <translation>Os polígonos se sobrepõem. O total de todos conta essa área uma só vez.</translation>
</message>
<message>
  <source>By time and depth</source>
  <translation>Por época e profundidade</translation>
</message>
<message>
  <source>By depth</source>
  <translation>Por profundidade</translation>
</message>
<message>
  <source>{land} ({area} ha): {total} t at {interval}, with {level} % limits of {limits} t.</source>
  <translation>{land} ({area} ha): {total} t em {interval}, com limites de {level} % de {limits} t.</translation>
</message>
<message>
  <source>Compared {basis}, the stock has risen: {change} t/ha ({limits}).</source>
  <translation>Comparado {basis}, o estoque aumentou: {change} t/ha ({limits}).</translation>
</message>
<message>
  <source>Compared {basis}, the stock has fallen: {change} t/ha ({limits}).</source>
  <translation>Comparado {basis}, o estoque diminuiu: {change} t/ha ({limits}).</translation>
</message>
<message>
  <source>Compared {basis}, no change is proven: {change} t/ha ({limits}).</source>
  <translation>Comparado {basis}, nenhuma variação fica comprovada: {change} t/ha ({limits}).</translation>
</message>
<message>
  <source>The smallest change that these surveys would detect four times in five is {least} t/ha.</source>
  <translation>A menor variação que estes levantamentos detectariam quatro vezes em cinco é de {least} t/ha.</translation>
</message>
<message>
  <source>Where the two differ, go by equivalent soil mass: a soil that was only compacted holds more down to the same depth, though it has gained nothing.</source>
  <translation>Onde as duas diferem, siga a massa equivalente de solo: um solo apenas compactado contém mais até a mesma profundidade, embora nada tenha ganhado.</translation>
</message>
<message>
  <source>Change {basis}</source>
  <translation>Variação {basis}</translation>
</message>
<message>
  <source>Total</source>
  <translation>Total</translation>
</message>
<message>
  <source>Stock</source>
  <translation>Estoque</translation>
</message>
<message>
  <source>Area</source>
  <translation>Área</translation>
</message>
<message>
  <source>Polygon</source>
  <translation>Polígono</translation>
</message>
<message>
  <source>Point</source>
  <translation>Ponto</translation>
</message>
<message>
  <source>Smallest detectable</source>
  <translation>Menor detectável</translation>
</message>
<message>
  <source>The change {basis}: blue is a gain and red a loss. At a single place, a change of under twice its standard error may be chance.</source>
  <translation>A variação {basis}: azul é ganho e vermelho, perda. Num local isolado, uma variação menor que o dobro do seu erro padrão pode ser acaso.</translation>
</message>
<message>
  <source>The variogram was fitted by {method}.</source>
  <translation>O variograma foi ajustado por {method}.</translation>
</message>
<message>
  <source>In each profile, content × bulk density of the fine earth × (1 − stones) was summed over {interval}, with equal-area splines to share out the horizons that it cuts.</source>
  <translation>Em cada perfil, teor × densidade da terra fina × (1 − pedras) foi somado em {interval}, com splines de áreas iguais para repartir os horizontes que o intervalo corta.</translation>
</message>
<message>
  <source>The change was kriged from both surveys together, with a covariance in space and time that was fitted by REML. The smallest detectable change is that of a two-sided test with a power of 80 %.</source>
  <translation>A variação foi krigada a partir dos dois levantamentos juntos, com uma covariância no espaço e no tempo ajustada por REML. A menor variação detectável é a de um teste bilateral com poder de 80 %.</translation>
</message>
<message>
  <source>It was also computed for the mass of fine earth that the interval held at the earlier survey (equivalent soil mass).</source>
  <translation>Ela também foi calculada para a massa de terra fina que o intervalo continha no levantamento anterior (massa equivalente de solo).</translation>
</message>
<message>
  <source>Totals were kriged over each area as a whole, and multiplied by its size.</source>
  <translation>Os totais foram krigados sobre cada área como um todo, e multiplicados pelo seu tamanho.</translation>
</message>
<message>
  <source>Texture class</source>
  <translation>Classe textural</translation>
</message>
<message>
  <source>The most probable class, numbered from 1 as in the legend and the report.</source>
  <translation>A classe mais provável, numerada a partir de 1 como na legenda e no relatório.</translation>
</message>
<message>
  <source>Probability of the class</source>
  <translation>Probabilidade da classe</translation>
</message>
<message>
  <source>From 0 to 1: that the soil is of the class that is mapped.</source>
  <translation>De 0 a 1: a de que o solo seja da classe mapeada.</translation>
</message>
<message>
  <source>The expected squared error of each fraction.</source>
  <translation>O erro quadrático esperado de cada fração.</translation>
</message>
<message>
  <source>Texture class ({system})</source>
  <translation>Classe textural ({system})</translation>
</message>
<message>
  <source>Sand, silt and clay (%)</source>
  <translation>Areia, silte e argila (%)</translation>
</message>
<message>
  <source>{field} variance</source>
  <translation>Variância de {field}</translation>
</message>
<message>
  <source>{field} lower {level} % limit</source>
  <translation>Limite inferior de {level} % de {field}</translation>
</message>
<message>
  <source>{field} upper {level} % limit</source>
  <translation>Limite superior de {level} % de {field}</translation>
</message>
<message>
  <source>Class</source>
  <translation>Classe</translation>
</message>
<message>
  <source>Probability</source>
  <translation>Probabilidade</translation>
</message>
<message>
  <source>The most probable class, and the probability that the soil is of that class.</source>
  <translation>A classe mais provável, e a probabilidade de que o solo seja dessa classe.</translation>
</message>
<message>
  <source>The fractions, each on a colour scale of its own. In every cell they sum to 100.</source>
  <translation>As frações, cada uma em sua própria escala de cores. Em todas as células elas somam 100.</translation>
</message>
<message>
  <source>Some of the intervals are shown; the raster has them all.</source>
  <translation>São mostrados alguns dos intervalos; o raster tem todos.</translation>
</message>
<message>
  <source>Texture triangle ({system})</source>
  <translation>Triângulo textural ({system})</translation>
</message>
<message>
  <source>Estimates</source>
  <translation>Estimativas</translation>
</message>
<message>
  <source>Estimates vary less than samples, so a rare class may be missing from the map. These classes part silt from sand at {size} µm; the fractions are taken to do so too.</source>
  <translation>As estimativas variam menos que as amostras, por isso uma classe rara pode faltar no mapa. Estas classes separam silte de areia em {size} µm; supõe-se que as frações também.</translation>
</message>
<message>
  <source>Number</source>
  <translation>Número</translation>
</message>
<message>
  <source>Samples (%)</source>
  <translation>Amostras (%)</translation>
</message>
<message>
  <source>Estimates (%)</source>
  <translation>Estimativas (%)</translation>
</message>
<message>
  <source>Log-ratio</source>
  <translation>Log-razão</translation>
</message>
<message>
  <source>Validation: {scheme}</source>
  <translation>Validação: {scheme}</translation>
</message>
<message>
  <source>No sample could be predicted from the others.</source>
  <translation>Nenhuma amostra pôde ser predita a partir das outras.</translation>
</message>
<message>
  <source>Points near the 1:1 line are well predicted.</source>
  <translation>Os pontos próximos da linha 1:1 são bem preditos.</translation>
</message>
<message>
  <source>Fraction</source>
  <translation>Fração</translation>
</message>
<message>
  <source>Sand, silt and clay at {sites} sites were closed to 100 %, raised by {shift} % each, and turned into two uncorrelated log-ratios, which were kriged.</source>
  <translation>Areia, silte e argila em {sites} locais foram fechados em 100 %, acrescidos de {shift} % cada um e convertidos em duas log-razões não correlacionadas, que foram krigadas.</translation>
</message>
<message>
  <source>Each was modelled in three dimensions on the horizons' own intervals.</source>
  <translation>Cada uma foi modelada em três dimensões nos intervalos dos próprios horizontes.</translation>
</message>
<message>
  <source>The expected fractions and the probabilities of the {system} classes were found by integrating over the kriging errors. Validation ({scheme}) gave root mean squared errors of {errors} % for sand, silt and clay. The computations were done with SoilKrige {version} in QGIS.</source>
  <translation>As frações esperadas e as probabilidades das classes {system} foram obtidas por integração sobre os erros de krigagem. A validação ({scheme}) deu raízes do erro quadrático médio de {errors} % para areia, silte e argila. Os cálculos foram feitos com o SoilKrige {version} no QGIS.</translation>
</message>
<message>
  <source>Sampling points</source>
  <translation>Pontos de amostragem</translation>
</message>
<message>
  <source>Standard error to expect</source>
  <translation>Erro padrão esperado</translation>
</message>
<message>
  <source>The points and the walk between them. Close partners are orange.</source>
  <translation>Os pontos e o caminhamento entre eles. Os pares próximos estão em laranja.</translation>
</message>
<message>
  <source>Nodes</source>
  <translation>Nós</translation>
</message>
<message>
  <source>Close partners</source>
  <translation>Pares próximos</translation>
</message>
<message>
  <source>Length of the walk</source>
  <translation>Comprimento do caminhamento</translation>
</message>
<message>
  <source>Cost</source>
  <translation>Custo</translation>
</message>
<message>
  <source>Mean variance</source>
  <translation>Variância média</translation>
</message>
<message>
  <source>Greatest variance</source>
  <translation>Variância máxima</translation>
</message>
<message>
  <source>Parcel</source>
  <translation>Talhão</translation>
</message>
<message>
  <source>Numbers</source>
  <translation>Números</translation>
</message>
<message>
  <source>Further samples</source>
  <translation>Amostras adicionais</translation>
</message>
<message>
  <source>Standard error before</source>
  <translation>Erro padrão antes</translation>
</message>
<message>
  <source>Standard error after</source>
  <translation>Erro padrão depois</translation>
</message>
<message>
  <source>Tolerance: {value}</source>
  <translation>Tolerância: {value}</translation>
</message>
<message>
  <source>New samples</source>
  <translation>Novas amostras</translation>
</message>
<message>
  <source>The samples so far are black, and the new ones blue, with their ranks.</source>
  <translation>As amostras existentes estão em preto, e as novas, em azul, com sua ordem.</translation>
</message>
<message>
  <source>Gain</source>
  <translation>Ganho</translation>
</message>
<message>
  <source>Where a curve flattens, further samples are hardly worth their cost.</source>
  <translation>Onde uma curva se achata, mais amostras mal valem o custo.</translation>
</message>
<message>
  <source>Add samples where they help most</source>
  <translation>Acrescentar amostras onde mais ajudam</translation>
</message>
<message>
  <source>Use this after a survey, to find where further samples lower the kriging variance most, or how many are needed to reach a tolerance. For a first survey, use 'Lay a sampling grid'.

Give the samples so far, and a variogram or a field to fit one to. The new points are ranked, so that the first few are the ones to take if time runs out.</source>
  <translation>Use após um levantamento, para achar onde novas amostras mais reduzem a variância de krigagem, ou quantas são precisas para atingir uma tolerância. Para um primeiro levantamento, use 'Traçar uma malha amostral'.

Informe as amostras existentes e um variograma, ou um campo ao qual ajustá-lo. Os novos pontos são ordenados: se faltar tempo, colete os primeiros.</translation>
</message>
<message>
  <source>Field</source>
  <translation>Campo</translation>
</message>
<message>
  <source>The measured values. Needed only to fit a variogram, or to scale their errors.</source>
  <translation>Os valores medidos. Só são necessários para ajustar um variograma ou para escalar seus erros.</translation>
</message>
<message>
  <source>The polygons to be mapped. Empty: the hull of the samples and candidates.</source>
  <translation>Os polígonos a mapear. Vazio: o fecho das amostras e dos candidatos.</translation>
</message>
<message>
  <source>Candidate points</source>
  <translation>Pontos candidatos</translation>
</message>
<message>
  <source>The only places that may be chosen. Empty: anywhere in the area.</source>
  <translation>Os únicos lugares que podem ser escolhidos. Vazio: qualquer lugar da área.</translation>
</message>
<message>
  <source>How many to add; with a tolerance, the most to add.</source>
  <translation>Quantas acrescentar; com uma tolerância, o máximo a acrescentar.</translation>
</message>
<message>
  <source>Variance to lower</source>
  <translation>Variância a reduzir</translation>
</message>
<message>
  <source>Automatic is the greatest if a tolerance is given, and otherwise the mean.</source>
  <translation>Automático é a máxima se houver tolerância e, caso contrário, a média.</translation>
</message>
<message>
  <source>Automatic</source>
  <translation>Automático</translation>
</message>
<message>
  <source>Each with its rank, and the mean and greatest variance once it is taken.</source>
  <translation>Cada uma com sua ordem, e as variâncias média e máxima depois de coletada.</translation>
</message>
<message>
  <source>Variance before</source>
  <translation>Variância antes</translation>
</message>
<message>
  <source>With the samples so far.</source>
  <translation>Com as amostras existentes.</translation>
</message>
<message>
  <source>Variance after</source>
  <translation>Variância depois</translation>
</message>
<message>
  <source>With the new samples too.</source>
  <translation>Também com as novas amostras.</translation>
</message>
<message>
  <source>Variogram formula</source>
  <translation>Fórmula do variograma</translation>
</message>
<message>
  <source>Sites used</source>
  <translation>Locais usados</translation>
</message>
<message>
  <source>Choosing the places</source>
  <translation>Escolhendo os lugares</translation>
</message>
<message>
  <source>The values of the samples are needed, to fit a variogram or to scale errors.</source>
  <translation>Os valores das amostras são necessários, para ajustar um variograma ou converter os erros.</translation>
</message>
<message>
  <source>Choose the field, or give a model file or a formula.</source>
  <translation>Escolha o campo, ou informe um arquivo de modelo ou uma fórmula.</translation>
</message>
<message>
  <source>With no area given, it is the hull of the points with a border of {border}.</source>
  <translation>Sem área informada, usa-se o fecho dos pontos com uma borda de {border}.</translation>
</message>
<message>
  <source>Edge margin</source>
  <translation>Margem da borda</translation>
</message>
<message>
  <source>No sample lies nearer to the area's edge.</source>
  <translation>Nenhuma amostra fica mais perto da borda da área.</translation>
</message>
<message>
  <source>Exclusion areas</source>
  <translation>Áreas de exclusão</translation>
</message>
<message>
  <source>Ponds, yards, pipes and the like. They get no sample, but are still mapped.</source>
  <translation>Açudes, pátios, dutos e semelhantes. Não recebem amostra, mas ainda são mapeados.</translation>
</message>
<message>
  <source>Distance from exclusions</source>
  <translation>Distância das exclusões</translation>
</message>
<message>
  <source>No sample lies nearer to them. Needed if they are lines or points.</source>
  <translation>Nenhuma amostra fica mais perto delas. Necessária se forem linhas ou pontos.</translation>
</message>
<message>
  <source>The area is too small: the margin and the exclusions leave nothing of it.</source>
  <translation>A área é pequena demais: a margem e as exclusões não deixam nada dela.</translation>
</message>
<message>
  <source>Use a smaller margin or fewer exclusions. Distances are in the map's units.</source>
  <translation>Use uma margem menor ou menos exclusões. As distâncias estão nas unidades do mapa.</translation>
</message>
<message>
  <source>The margin and the exclusions leave no room for a sample in: {names}.</source>
  <translation>A margem e as exclusões não deixam lugar para uma amostra em: {names}.</translation>
</message>
<message>
  <source>The margin and the exclusions leave {share} % of the area open to sampling.</source>
  <translation>A margem e as exclusões deixam {share} % da área disponível para amostragem.</translation>
</message>
<message>
  <source>The exclusions '{layer}' have no area.</source>
  <translation>As exclusões '{layer}' não têm área.</translation>
</message>
<message>
  <source>Give the distance to keep from them.</source>
  <translation>Informe a distância a manter delas.</translation>
</message>
<message>
  <source>No exclusion of '{layer}' touches the area.</source>
  <translation>Nenhuma exclusão de '{layer}' toca a área.</translation>
</message>
<message>
  <source>Nested survey</source>
  <translation>Levantamento aninhado</translation>
</message>
<message>
  <source>The first station</source>
  <translation>A primeira estação</translation>
</message>
<message>
  <source>Stage</source>
  <translation>Estágio</translation>
</message>
<message>
  <source>Each point has the colour of the stage at which it was added.</source>
  <translation>Cada ponto tem a cor do estágio em que foi acrescentado.</translation>
</message>
<message>
  <source>Spacing</source>
  <translation>Espaçamento</translation>
</message>
<message>
  <source>Units</source>
  <translation>Unidades</translation>
</message>
<message>
  <source>Degrees of freedom</source>
  <translation>Graus de liberdade</translation>
</message>
<message>
  <source>Components of variance of {variable}</source>
  <translation>Componentes de variância de {variable}</translation>
</message>
<message>
  <source>The largest component, {share} % of the variance, is at the spacing of {spacing}.</source>
  <translation>O maior componente, {share} % da variância, está no espaçamento de {spacing}.</translation>
</message>
<message>
  <source>The accumulated components estimate the semivariance at each spacing. The closest stage holds all the variation within its spacing, and the measurement error.</source>
  <translation>Os componentes acumulados estimam a semivariância em cada espaçamento. O estágio mais próximo contém toda a variação dentro de seu espaçamento, e o erro de medição.</translation>
</message>
<message>
  <source>Share (%)</source>
  <translation>Fração (%)</translation>
</message>
<message>
  <source>Accumulated</source>
  <translation>Acumulado</translation>
</message>
<message>
  <source>Component</source>
  <translation>Componente</translation>
</message>
<message>
  <source>Standard error</source>
  <translation>Erro padrão</translation>
</message>
<message>
  <source>Analysis of variance</source>
  <translation>Análise de variância</translation>
</message>
<message>
  <source>Sum of squares</source>
  <translation>Soma de quadrados</translation>
</message>
<message>
  <source>Mean square</source>
  <translation>Quadrado médio</translation>
</message>
<message>
  <source>The survey is balanced, so the two methods agree unless a component is negative.</source>
  <translation>O levantamento é balanceado, e os dois métodos concordam, salvo se um componente for negativo.</translation>
</message>
<message>
  <source>The survey is unbalanced, so the methods differ. Prefer REML.</source>
  <translation>O levantamento não é balanceado, e os métodos diferem. Prefira o REML.</translation>
</message>
<message>
  <source>Accumulated variance of {variable}</source>
  <translation>Variância acumulada de {variable}</translation>
</message>
<message>
  <source>Analyse a nested survey</source>
  <translation>Analisar um levantamento aninhado</translation>
</message>
<message>
  <source>Use this on the results of 'Lay a nested survey', to share their variance among the spacings, by analysis of variance and by REML. For other surveys, use 'Experimental variogram'.

The accumulated components are a first, rough variogram: sample for a map at less than the spacing where they rise most. Unbalanced surveys and missing values are allowed.</source>
  <translation>Use com os resultados de 'Traçar um levantamento aninhado', para repartir sua variância entre os espaçamentos, por análise de variância e por REML. Para outros levantamentos, use 'Variograma experimental'.

Os componentes acumulados são um primeiro variograma aproximado: para um mapa, amostre a menos que o espaçamento em que eles mais sobem. Levantamentos desbalanceados e valores ausentes são aceitos.</translation>
</message>
<message>
  <source>The scale of the analysis. Automatic means none.</source>
  <translation>A escala da análise. Automático significa nenhuma.</translation>
</message>
<message>
  <source>Stage fields</source>
  <translation>Campos dos estágios</translation>
</message>
<message>
  <source>The labels of each stage, the widest first. Empty: stage1, stage2 and so on.</source>
  <translation>Os rótulos de cada estágio, o mais espaçado primeiro. Vazio: stage1, stage2 e assim por diante.</translation>
</message>
<message>
  <source>Spacings of all stages</source>
  <translation>Espaçamentos de todos os estágios</translation>
</message>
<message>
  <source>Separated by spaces. Empty: those of the design, or as measured.</source>
  <translation>Separados por espaços. Vazio: os do delineamento, ou como medidos.</translation>
</message>
<message>
  <source>Components of variance</source>
  <translation>Componentes de variância</translation>
</message>
<message>
  <source>A table with a row for each stage.</source>
  <translation>Uma tabela com uma linha por estágio.</translation>
</message>
<message>
  <source>Here samples at the same place count separately, as replicates.</source>
  <translation>Aqui, amostras no mesmo lugar contam separadamente, como repetições.</translation>
</message>
<message>
  <source>Components by REML, from the widest stage: {components}.</source>
  <translation>Componentes por REML, a partir do estágio mais espaçado: {components}.</translation>
</message>
<message>
  <source>Choose the fields that label the stages, the widest first.</source>
  <translation>Escolha os campos que rotulam os estágios, o mais espaçado primeiro.</translation>
</message>
<message>
  <source>Lay a nested survey</source>
  <translation>Traçar um levantamento aninhado</translation>
</message>
<message>
  <source>Use this when there is no variogram yet, to lay a reconnaissance survey that finds the scale at which the soil varies. For a survey to map from, use 'Lay a sampling grid'.

Main stations lie on a grid. Each is split in two, in a random direction, at ever shorter distances. Add the measurements to the output and give it to 'Analyse a nested survey'.</source>
  <translation>Use quando ainda não há variograma, para traçar um levantamento de reconhecimento que revele a escala em que o solo varia. Para um levantamento destinado a mapas, use 'Traçar uma malha amostral'.

As estações principais ficam em uma malha. Cada uma é dividida em duas, em direção aleatória, a distâncias cada vez menores. Acrescente as medições à saída e passe-a a 'Analisar um levantamento aninhado'.</translation>
</message>
<message>
  <source>The polygons to be surveyed. Several are taken together.</source>
  <translation>Os polígonos a levantar. Se forem vários, são tomados em conjunto.</translation>
</message>
<message>
  <source>Main stations</source>
  <translation>Estações principais</translation>
</message>
<message>
  <source>Empty: 9 or, with a spacing, as many as the area holds.</source>
  <translation>Vazio: 9 ou, com um espaçamento, quantas couberem na área.</translation>
</message>
<message>
  <source>Between the main stations. Empty: they fill the area.</source>
  <translation>Entre as estações principais. Vazio: elas preenchem a área.</translation>
</message>
<message>
  <source>Stages</source>
  <translation>Estágios</translation>
</message>
<message>
  <source>The number of spacings, that of the main stations included.</source>
  <translation>O número de espaçamentos, incluído o das estações principais.</translation>
</message>
<message>
  <source>Factor between spacings</source>
  <translation>Fator entre espaçamentos</translation>
</message>
<message>
  <source>Each spacing is the one before over this. Keep it at 3 or more.</source>
  <translation>Cada espaçamento é o anterior dividido por este fator. Mantenha-o em 3 ou mais.</translation>
</message>
<message>
  <source>In place of spacing, stages and factor, such as: 1600 305 30.5 3.05.</source>
  <translation>Em vez de espaçamento, estágios e fator, por exemplo: 1600 305 30.5 3.05.</translation>
</message>
<message>
  <source>Scheme</source>
  <translation>Esquema</translation>
</message>
<message>
  <source>Balanced doubles the samples at each stage. Unbalanced adds at most two to a station, and staggered one, which affords more stages or stations.</source>
  <translation>O balanceado dobra as amostras a cada estágio. O não balanceado acrescenta no máximo duas por estação, e o escalonado, uma, o que permite mais estágios ou estações.</translation>
</message>
<message>
  <source>Balanced</source>
  <translation>Balanceado</translation>
</message>
<message>
  <source>Unbalanced</source>
  <translation>Não balanceado</translation>
</message>
<message>
  <source>Staggered</source>
  <translation>Escalonado</translation>
</message>
<message>
  <source>With a label for each stage, and the spacing at which each point was added.</source>
  <translation>Com um rótulo por estágio e o espaçamento em que cada ponto foi acrescentado.</translation>
</message>
<message>
  <source>Number of samples</source>
  <translation>Número de amostras</translation>
</message>
<message>
  <source>{count} samples at {stations} main stations, with spacings of {spacings}.</source>
  <translation>{count} amostras em {stations} estações principais, com espaçamentos de {spacings}.</translation>
</message>
<message>
  <source>Tolerable variance</source>
  <translation>Variância tolerável</translation>
</message>
<message>
  <source>The kriging variance to reach, on the scale of the model.</source>
  <translation>A variância de krigagem a atingir, na escala do modelo.</translation>
</message>
<message>
  <source>Tolerable standard error</source>
  <translation>Erro padrão tolerável</translation>
</message>
<message>
  <source>In place of the variance: its square root.</source>
  <translation>Em vez da variância: sua raiz quadrada.</translation>
</message>
<message>
  <source>Choose the sample spacing</source>
  <translation>Escolher o espaçamento amostral</translation>
</message>
<message>
  <source>Use this in older scripts and models: 'Lay a sampling grid' does the same.

Give a variogram and one of: a tolerable variance or standard error, a number of samples, a budget, or a spacing.</source>
  <translation>Use isto em scripts e modelos antigos: 'Traçar uma malha amostral' faz o mesmo.

Informe um variograma e um destes: uma variância ou erro-padrão tolerável, um número de amostras, um orçamento ou um espaçamento.</translation>
</message>
<message>
  <source>The polygons to be surveyed, taken together. Empty: no points are laid.</source>
  <translation>Os polígonos a levantar, tomados em conjunto. Vazio: nenhum ponto é traçado.</translation>
</message>
<message>
  <source>Area in hectares</source>
  <translation>Área em hectares</translation>
</message>
<message>
  <source>In place of polygons. A formula's distances are then in metres.</source>
  <translation>Em vez de polígonos. As distâncias de uma fórmula ficam então em metros.</translation>
</message>
<message>
  <source>Between neighbours; on a stretched grid, in the rows.</source>
  <translation>Entre vizinhos; em malha alongada, ao longo das linhas.</translation>
</message>
<message>
  <source>In place of the spacing: exactly this many, pairs and all.</source>
  <translation>Em vez do espaçamento: exatamente este número, incluídos os pares.</translation>
</message>
<message>
  <source>Budget</source>
  <translation>Orçamento</translation>
</message>
<message>
  <source>Needs the area and the cost of a sample.</source>
  <translation>Exige a área e o custo de uma amostra.</translation>
</message>
<message>
  <source>Cost of a sample</source>
  <translation>Custo de uma amostra</translation>
</message>
<message>
  <source>In any currency.</source>
  <translation>Em qualquer moeda.</translation>
</message>
<message>
  <source>Grid pattern</source>
  <translation>Arranjo da malha</translation>
</message>
<message>
  <source>Triangular is slightly the most precise, and square the easiest to set out.</source>
  <translation>A triangular é ligeiramente a mais precisa, e a quadrada, a mais fácil de demarcar.</translation>
</message>
<message>
  <source>Azimuth of the grid</source>
  <translation>Azimute da malha</translation>
</message>
<message>
  <source>Degrees clockwise from north; the rows run across it. Empty: the model's.</source>
  <translation>Graus no sentido horário a partir do norte; as linhas são transversais a ele. Vazio: o do modelo.</translation>
</message>
<message>
  <source>Ratio of the grid</source>
  <translation>Razão da malha</translation>
</message>
<message>
  <source>The spacing in the rows over that along the azimuth. Empty: the model's.</source>
  <translation>O espaçamento nas linhas sobre o espaçamento ao longo do azimute. Vazio: a do modelo.</translation>
</message>
<message>
  <source>Variance against spacing</source>
  <translation>Variância em função do espaçamento</translation>
</message>
<message>
  <source>A table of the curves for the three patterns.</source>
  <translation>Uma tabela das curvas dos três arranjos.</translation>
</message>
<message>
  <source>Spacing along the azimuth</source>
  <translation>Espaçamento ao longo do azimute</translation>
</message>
<message>
  <source>Greatest standard error</source>
  <translation>Erro padrão máximo</translation>
</message>
<message>
  <source>Greatest variance away from the edges</source>
  <translation>Maior variância longe das bordas</translation>
</message>
<message>
  <source>Sample spacing</source>
  <translation>Espaçamento amostral</translation>
</message>
<message>
  <source>Lay a sampling grid</source>
  <translation>Traçar uma malha amostral</translation>
</message>
<message>
  <source>Use this to plan a first survey: the spacing that gives a wanted precision, the precision that a budget buys, and the points to visit. Where there are samples already, use 'Add samples where they help most'.

Give one goal: a spacing, a number of samples, a tolerable error or, under the advanced parameters, a budget. With a variogram the grid follows its anisotropy, and the variance to expect is mapped. Without polygons, only the spacing and its precision are found.

Each parcel or zone gets its share. The points are numbered in walking order, one parcel at a time; name the output .gpx to load them into a GPS receiver.</source>
  <translation>Use isto para planejar um primeiro levantamento: o espaçamento que dá a precisão desejada, a precisão que um orçamento compra e os pontos a visitar. Onde já há amostras, use 'Acrescentar amostras onde mais ajudam'.

Informe um objetivo: um espaçamento, um número de amostras, um erro tolerável ou, nos parâmetros avançados, um orçamento. Com um variograma, a malha segue sua anisotropia e a variância esperada é mapeada. Sem polígonos, obtêm-se só o espaçamento e sua precisão.

Cada talhão ou zona recebe a sua parte. Os pontos são numerados na ordem do percurso, um talhão de cada vez; dê à saída a extensão .gpx para carregá-los em um receptor GPS.</translation>
</message>
<message>
  <source>With the GPX fields name, type (grid or partner) and cmt, and any parcel.</source>
  <translation>Com os campos GPX name, type (grid ou partner) e cmt, e o talhão, se houver.</translation>
</message>
<message>
  <source>The kriging variance to expect. Made only with a model.</source>
  <translation>A variância de krigagem esperada. Gerada só com um modelo.</translation>
</message>
<message>
  <source>The parcels or zones, each of which gets its share. Empty: no points are laid.</source>
  <translation>Os talhões ou zonas, cada um dos quais recebe a sua parte. Vazio: nenhum ponto é lançado.</translation>
</message>
<message>
  <source>Name of the parcels</source>
  <translation>Nome dos talhões</translation>
</message>
<message>
  <source>Polygons of the same name are one parcel. Empty: a field that tells them apart.</source>
  <translation>Polígonos de mesmo nome são um só talhão. Vazio: um campo que os distinga.</translation>
</message>
<message>
  <source>Take all polygons together</source>
  <translation>Tomar todos os polígonos juntos</translation>
</message>
<message>
  <source>One grid and one walk, whatever polygon a point falls in.</source>
  <translation>Uma só grade e um só percurso, seja qual for o polígono em que um ponto caia.</translation>
</message>
<message>
  <source>Close partners (%)</source>
  <translation>Pares próximos (%)</translation>
</message>
<message>
  <source>The share of samples set close to a node. About 10 helps to fit the variogram.</source>
  <translation>A parcela das amostras postas perto de um nó. Cerca de 10 ajuda a ajustar o variograma.</translation>
</message>
<message>
  <source>Distances of the partners</source>
  <translation>Distâncias dos pares</translation>
</message>
<message>
  <source>Separated by spaces, and used in turn. Empty: 0.1, 0.2 and 0.4 spacings.</source>
  <translation>Separadas por espaços e usadas em sequência. Vazio: 0.1, 0.2 e 0.4 espaçamentos.</translation>
</message>
<message>
  <source>Random start</source>
  <translation>Origem aleatória</translation>
</message>
<message>
  <source>Shift the grid at random, for an unbiased mean, and not for best cover.</source>
  <translation>Desloca a malha ao acaso, para uma média não enviesada, e não para a melhor cobertura.</translation>
</message>
<message>
  <source>The table of variance against spacing needs a variogram.</source>
  <translation>A tabela de variância por espaçamento precisa de um variograma.</translation>
</message>
<message>
  <source>Sampling grid</source>
  <translation>Malha amostral</translation>
</message>
<message>
  <source>'{name}' cannot be turned into a spacing.</source>
  <translation>Não é possível converter '{name}' em espaçamento.</translation>
</message>
<message>
  <source>Give a cost of a sample that it covers.</source>
  <translation>Informe um custo por amostra que ele cubra.</translation>
</message>
<message>
  <source>'{name}' needs the polygons of the area.</source>
  <translation>'{name}' precisa dos polígonos da área.</translation>
</message>
<message>
  <source>Give them, or leave it empty to find the spacing alone.</source>
  <translation>Informe-os, ou deixe-o vazio para obter só o espaçamento.</translation>
</message>
<message>
  <source>A grid needs the polygons of the area.</source>
  <translation>Uma malha precisa dos polígonos da área.</translation>
</message>
<message>
  <source>Give them or, for the spacing alone, a variogram.</source>
  <translation>Informe-os ou, para obter só o espaçamento, um variograma.</translation>
</message>
<message>
  <source>Without the polygons of the area, no points are laid.</source>
  <translation>Sem os polígonos da área, nenhum ponto é traçado.</translation>
</message>
<message>
  <source>{distance} from {name} towards {azimuth}°</source>
  <translation>A {distance} de {name}, na direção {azimuth}°</translation>
</message>
<message>
  <source>Node</source>
  <translation>Nó</translation>
</message>
<message>
  <source>Close partner</source>
  <translation>Par próximo</translation>
</message>
<message>
  <source>Variance to expect</source>
  <translation>Variância esperada</translation>
</message>
<message>
  <source>Variance to expect: mean {mean}, greatest {greatest}.</source>
  <translation>Variância esperada: média {mean}, máxima {greatest}.</translation>
</message>
<message>
  <source>The variance exceeds the tolerance in {share} % of the area, at its edges and exclusions. Infill sampling can close those gaps.</source>
  <translation>A variância excede a tolerância em {share} % da área, nas bordas e exclusões. Uma amostragem complementar pode fechar essas lacunas.</translation>
</message>
<message>
  <source>blocks of {size}</source>
  <translation>blocos de {size}</translation>
</message>
<message>
  <source>points</source>
  <translation>pontos</translation>
</message>
<message>
  <source>The greatest kriging variance within an endless grid; the dot marks the design. At one spacing the patterns take different numbers of samples: compare them on the right.</source>
  <translation>A maior variância de krigagem em uma malha infinita; o ponto marca o plano. Com o mesmo espaçamento, os arranjos exigem números diferentes de amostras: compare-os à direita.</translation>
</message>
<message>
  <source>Area for each sample</source>
  <translation>Área por amostra</translation>
</message>
<message>
  <source>A {pattern} grid cannot reach {tolerance}.</source>
  <translation>Uma malha {pattern} não atinge {tolerance}.</translation>
</message>
<message>
  <source>The variance is greater at the edges of a real area.</source>
  <translation>A variância é maior nas bordas de uma área real.</translation>
</message>
<message>
  <source>{pattern}, block over a node</source>
  <translation>{pattern}, bloco sobre um nó</translation>
</message>
<message>
  <source>Spacing of a square grid as dense</source>
  <translation>Espaçamento de malha quadrada de igual densidade</translation>
</message>
<message>
  <source>GPX needs longitude and latitude, but the layer has no CRS.</source>
  <translation>O GPX exige longitude e latitude, mas a camada não tem SRC.</translation>
</message>
<message>
  <source>Assign the layer its CRS, or choose another format.</source>
  <translation>Atribua à camada seu SRC, ou escolha outro formato.</translation>
</message>
<message>
  <source>Kriging {field}</source>
  <translation>Krigando {field}</translation>
</message>
<message>
  <source>{field} is not mapped: {reason}</source>
  <translation>{field} não foi mapeado: {reason}</translation>
</message>
<message>
  <source>No sample in the parcel has a value.</source>
  <translation>Nenhuma amostra do talhão tem valor.</translation>
</message>
<message>
  <source>{field} is not mapped in {parcel}: {reason}</source>
  <translation>{field} não foi mapeado em {parcel}: {reason}</translation>
</message>
<message>
  <source>{usable} of {total} maps can be used, {caution} of them with cautions.</source>
  <translation>{usable} de {total} mapas podem ser usados, {caution} deles com ressalvas.</translation>
</message>
<message>
  <source>{usable} of {total} maps can be used.</source>
  <translation>{usable} de {total} mapas podem ser usados.</translation>
</message>
<message>
  <source>A verdict is on the pattern within a parcel. Where that cannot be relied on, treat the parcel as one and use its mean, whose limits allow for the few samples.</source>
  <translation>O veredito é sobre o padrão dentro do talhão. Onde ele não for confiável, trate o talhão como um todo e use sua média, cujos limites levam em conta as poucas amostras.</translation>
</message>
<message>
  <source>Parcels with too few samples for their own variogram share a pooled one: {count}.</source>
  <translation>Talhões com amostras insuficientes para um variograma próprio compartilham um variograma conjunto: {count}.</translation>
</message>
<message>
  <source>Not made: {count} ({maps}).</source>
  <translation>Não feitos: {count} ({maps}).</translation>
</message>
<message>
  <source>Not to be relied on: {count} ({maps}).</source>
  <translation>Não confiáveis: {count} ({maps}).</translation>
</message>
<message>
  <source>{layer}: all maps</source>
  <translation>{layer}: todos os mapas</translation>
</message>
<message>
  <source>The estimates. A property has one colour scale in all parcels.</source>
  <translation>As estimativas. Cada atributo tem a mesma escala de cores em todos os talhões.</translation>
</message>
<message>
  <source>The probability that the true value exceeds the threshold.</source>
  <translation>A probabilidade de que o valor verdadeiro exceda o limiar.</translation>
</message>
<message>
  <source>The change from the first survey to the last.</source>
  <translation>A mudança do primeiro levantamento ao último.</translation>
</message>
<message>
  <source>Verdicts</source>
  <translation>Vereditos</translation>
</message>
<message>
  <source>✓ sound; ! with cautions; ✗ not to be relied on; – not made.</source>
  <translation>✓ confiável; ! com ressalvas; ✗ não confiável; – não feito.</translation>
</message>
<message>
  <source>Standard errors</source>
  <translation>Erros padrão</translation>
</message>
<message>
  <source>The standard errors of the estimates, in the same units.</source>
  <translation>Os erros padrão das estimativas, nas mesmas unidades.</translation>
</message>
<message>
  <source>Means of the parcels</source>
  <translation>Médias dos talhões</translation>
</message>
<message>
  <source>its own</source>
  <translation>próprio</translation>
</message>
<message>
  <source>pooled</source>
  <translation>conjunto</translation>
</message>
<message>
  <source>the whole survey's</source>
  <translation>o de todo o levantamento</translation>
</message>
<message>
  <source>Time</source>
  <translation>Data</translation>
</message>
<message>
  <source>Limits of the change</source>
  <translation>Limites da mudança</translation>
</message>
<message>
  <source>{probability} for the mean</source>
  <translation>{probability} para a média</translation>
</message>
<message>
  <source>Verdict</source>
  <translation>Veredito</translation>
</message>
<message>
  <source>The parcels, with north at the top.</source>
  <translation>Os talhões, com o norte para cima.</translation>
</message>
<message>
  <source>They lie far apart, and are set in rows here.</source>
  <translation>Eles ficam longe uns dos outros, e aqui estão dispostos em fileiras.</translation>
</message>
<message>
  <source>Classes</source>
  <translation>Classes</translation>
</message>
<message>
  <source>For the pages, such as 'pH: low 6 adequate 7 high; K: 120 240', or a file of such lines. Empty: those that this client or this folder had before, or else round ones.</source>
  <translation>Para as páginas, como 'pH: baixo 6 adequado 7 alto; K: 120 240', ou um arquivo com linhas assim. Vazio: as que este cliente ou esta pasta já tinha, ou então classes redondas.</translation>
</message>
<message>
  <source>'{name}' is given classes twice.</source>
  <translation>'{name}' recebe classes duas vezes.</translation>
</message>
<message>
  <source>The classes '{text}' need from 1 to 11 rising numbers, and a name for each class or for none.</source>
  <translation>As classes '{text}' precisam de 1 a 11 números crescentes, e de um nome para cada classe ou para nenhuma.</translation>
</message>
<message>
  <source>Write them as in 'pH: low 6 adequate 7 high; K: 120 240'.</source>
  <translation>Escreva-as como em 'pH: baixo 6 adequado 7 alto; K: 120 240'.</translation>
</message>
<message>
  <source>It is not said to which property the classes belong.</source>
  <translation>Não foi dito a que atributo as classes pertencem.</translation>
</message>
<message>
  <source>There are classes for '{name}', which is not in the table.</source>
  <translation>Há classes para '{name}', que não está na tabela.</translation>
</message>
<message>
  <source>Classes are kept from '{file}'.</source>
  <translation>As classes de '{file}' são mantidas.</translation>
</message>
<message>
  <source>The earlier classes of {field} hide its pattern. For new ones, give '{name}:' as the classes.</source>
  <translation>As classes anteriores de {field} escondem o seu padrão. Para obter novas, informe '{name}:' como classes.</translation>
</message>
<message>
  <source>The classes are not kept: {reason}</source>
  <translation>As classes não são guardadas: {reason}</translation>
</message>
<message>
  <source>The classes in '{file}' cannot be read: {reason}</source>
  <translation>As classes em '{file}' não podem ser lidas: {reason}</translation>
</message>
<message>
  <source>Mend the file, or delete it.</source>
  <translation>Corrija o arquivo ou apague-o.</translation>
</message>
<message>
  <source>Clean yield or sensor readings</source>
  <translation>Filtrar leituras de produtividade ou de sensor</translation>
</message>
<message>
  <source>Use this on the file of a yield monitor or a towed sensor, before you map it with 'Krige'.

It removes stops, zeros and negatives, values out of bounds, the ends of passes, odd speeds and their jumps, overlaps and outliers. A rule that you leave empty is set from the readings, and the report says how.

Each removed reading is kept in a layer of its own, with its reason.</source>
  <translation>Use isto no arquivo de um monitor de colheita ou de um sensor rebocado, antes de mapeá-lo com 'Krigar'.

Remove paradas, zeros e negativos, valores fora dos limites, as pontas das passadas, velocidades anormais e seus saltos, sobreposições e valores atípicos. Uma regra deixada vazia é definida a partir das leituras, e o relatório diz como.

Cada leitura removida é guardada em uma camada própria, com o seu motivo.</translation>
</message>
<message>
  <source>A point layer, or a table with columns of coordinates, in the order of logging.</source>
  <translation>Uma camada de pontos, ou uma tabela com colunas de coordenadas, na ordem do registro.</translation>
</message>
<message>
  <source>In the units of the field. Empty: none, but outliers are still removed.</source>
  <translation>Nas unidades do campo. Vazio: nenhum, mas os valores atípicos ainda são removidos.</translation>
</message>
<message>
  <source>0: none. Empty: as many as differ from the rest, on average over all passes.</source>
  <translation>0: nenhuma. Vazio: tantas quantas diferem das demais, na média de todas as passadas.</translation>
</message>
<message>
  <source>In the unit of the speed field; else in km/h with logging times; else as the distance between readings. Empty: from half to twice that of the pass.</source>
  <translation>Na unidade do campo de velocidade; senão, em km/h, com os horários; senão, como distância entre leituras. Vazio: da metade ao dobro da velocidade da passada.</translation>
</message>
<message>
  <source>Least value to keep</source>
  <translation>Menor valor a manter</translation>
</message>
<message>
  <source>Greatest value to keep</source>
  <translation>Maior valor a manter</translation>
</message>
<message>
  <source>Readings to cut at the start of a pass</source>
  <translation>Leituras a cortar no início de uma passada</translation>
</message>
<message>
  <source>Readings to cut at the end of a pass</source>
  <translation>Leituras a cortar no fim de uma passada</translation>
</message>
<message>
  <source>Width of the swath</source>
  <translation>Largura da faixa</translation>
</message>
<message>
  <source>In the unit of the working CRS. Empty: as logged, or else the distance between passes.</source>
  <translation>Na unidade do SRC de trabalho. Vazio: a registrada, ou senão a distância entre passadas.</translation>
</message>
<message>
  <source>Boundary</source>
  <translation>Limite</translation>
</message>
<message>
  <source>Readings outside these polygons are removed.</source>
  <translation>As leituras fora destes polígonos são removidas.</translation>
</message>
<message>
  <source>Remove zeros and negatives</source>
  <translation>Remover zeros e negativos</translation>
</message>
<message>
  <source>Untick it if they are real, as of a failed crop or a temperature.</source>
  <translation>Desmarque se forem reais, como os de uma lavoura perdida ou de uma temperatura.</translation>
</message>
<message>
  <source>Speed field</source>
  <translation>Campo de velocidade</translation>
</message>
<message>
  <source>Empty: one called speed or the like, or else the positions give it.</source>
  <translation>Vazio: um chamado velocidade ou algo parecido; senão, ela vem das posições.</translation>
</message>
<message>
  <source>Logging time</source>
  <translation>Horário do registro</translation>
</message>
<message>
  <source>Seconds or times of day, for the speed, and for readings out of order.</source>
  <translation>Segundos ou horas do dia, para a velocidade e para leituras fora de ordem.</translation>
</message>
<message>
  <source>Least speed</source>
  <translation>Velocidade mínima</translation>
</message>
<message>
  <source>Greatest speed</source>
  <translation>Velocidade máxima</translation>
</message>
<message>
  <source>Greatest change of speed (%)</source>
  <translation>Maior mudança de velocidade (%)</translation>
</message>
<message>
  <source>From one reading to the next. Empty: 25, or more if the speeds are noisy.</source>
  <translation>De uma leitura para a seguinte. Vazio: 25, ou mais se as velocidades forem ruidosas.</translation>
</message>
<message>
  <source>Swath field</source>
  <translation>Campo da largura da faixa</translation>
</message>
<message>
  <source>The logged width, in metres unless its name says otherwise. Empty: one called swath, width or the like.</source>
  <translation>A largura registrada, em metros, salvo se o nome disser outra coisa. Vazio: um chamado largura ou algo parecido.</translation>
</message>
<message>
  <source>Greatest overlap (%)</source>
  <translation>Maior sobreposição (%)</translation>
</message>
<message>
  <source>Of a swath, empty or driven over before. 100: keep all. Empty: 25; but if the swath is unknown, only if such readings prove to be low.</source>
  <translation>De uma faixa, vazia ou já percorrida. 100: manter todas. Vazio: 25; mas, se a faixa é desconhecida, só se tais leituras se mostrarem baixas.</translation>
</message>
<message>
  <source>Remove outliers</source>
  <translation>Remover valores atípicos</translation>
</message>
<message>
  <source>Those far out in the distribution, and far from their neighbours.</source>
  <translation>Os muito afastados na distribuição e os distantes de seus vizinhos.</translation>
</message>
<message>
  <source>Cleaned points</source>
  <translation>Pontos filtrados</translation>
</message>
<message>
  <source>The readings that stay, with all their fields.</source>
  <translation>As leituras que ficam, com todos os seus campos.</translation>
</message>
<message>
  <source>Removed points</source>
  <translation>Pontos removidos</translation>
</message>
<message>
  <source>The readings that were removed from the cleaned points, with the field 'reason'.</source>
  <translation>As leituras removidas dos pontos filtrados, com o motivo no campo 'reason'.</translation>
</message>
<message>
  <source>Readings removed</source>
  <translation>Leituras removidas</translation>
</message>
<message>
  <source>{unit} a reading</source>
  <translation>{unit} por leitura</translation>
</message>
<message>
  <source>a second</source>
  <translation>por segundo</translation>
</message>
<message>
  <source>The speed is that in '{field}'.</source>
  <translation>A velocidade é a de '{field}'.</translation>
</message>
<message>
  <source>The logged swath is that in '{field}'.</source>
  <translation>A faixa registrada é a de '{field}'.</translation>
</message>
<message>
  <source>Kept: {kept} of {count} readings ({share} %). Map them with 'Krige'.</source>
  <translation>Mantidas: {kept} de {count} leituras ({share} %). Mapeie-as com 'Krigar'.</translation>
</message>
<message>
  <source>The mean goes from {before} to {after}.</source>
  <translation>A média passa de {before} para {after}.</translation>
</message>
<message>
  <source>{field}: cleaning</source>
  <translation>{field}: filtragem</translation>
</message>
<message>
  <source>Speed</source>
  <translation>Velocidade</translation>
</message>
<message>
  <source>Reading, counted from the turn</source>
  <translation>Leitura, contada a partir da manobra</translation>
</message>
<message>
  <source>Departure (%)</source>
  <translation>Desvio (%)</translation>
</message>
<message>
  <source>Distribution</source>
  <translation>Distribuição</translation>
</message>
<message>
  <source>Extremes are counted in the outermost bars.</source>
  <translation>Os extremos são contados nas barras das pontas.</translation>
</message>
<message>
  <source>On the right, how the first and last readings of the {count} passes differ on average from those further in.</source>
  <translation>À direita, quanto as primeiras e as últimas leituras das {count} passadas diferem, em média, das mais internas.</translation>
</message>
<message>
  <source>As logged</source>
  <translation>Como registrado</translation>
</message>
<message>
  <source>The readings were filtered after Sudduth and Drummond (2007), without a correction for the delay of the flow. Removed were: {rules}.</source>
  <translation>As leituras foram filtradas segundo Sudduth e Drummond (2007), sem correção do atraso do fluxo. Foram removidas: {rules}.</translation>
</message>
<message>
  <source>Readings</source>
  <translation>Leituras</translation>
</message>
<message>
  <source>Maps of an earlier run that were not made again are moved to '{archive}': {maps}.</source>
  <translation>Os mapas de uma execução anterior que não foram refeitos foram movidos para '{archive}': {maps}.</translation>
</message>
<message>
  <source>Do not rely on the pattern within: {parcels}. Treat each of these as one.</source>
  <translation>Não confie no padrão dentro de: {parcels}. Trate cada um destes como um todo.</translation>
</message>
<message>
  <source>Use it with caution in: {parcels}.</source>
  <translation>Use-o com cautela em: {parcels}.</translation>
</message>
<message>
  <source>Not mapped: {parcels}.</source>
  <translation>Não mapeados: {parcels}.</translation>
</message>
<message>
  <source>The map can be used in {usable} of {total} parcels.</source>
  <translation>O mapa pode ser usado em {usable} de {total} talhões.</translation>
</message>
<message>
  <source>Soil survey</source>
  <translation>Levantamento do solo</translation>
</message>
<message>
  <source>The table gives each parcel's mean, with the colour of its class on the maps that follow. Those give the {level} % limits, between which the true mean is expected to lie, and the hectares in each class.</source>
  <translation>A tabela dá a média de cada talhão, com a cor da sua classe nos mapas a seguir. Estes dão os limites de {level} %, entre os quais se espera a média real, e os hectares em cada classe.</translation>
</message>
<message>
  <source>Between the samples a map is an estimate. It is smoother than the soil, so the lowest and the highest classes cover somewhat more land than it shows.</source>
  <translation>Entre as amostras, um mapa é uma estimativa. Ele é mais suave que o solo; por isso as classes mais baixa e mais alta cobrem um pouco mais de terra do que ele mostra.</translation>
</message>
<message>
  <source>Treat the parcel as one: the samples do not show a pattern to rely on.</source>
  <translation>Trate o talhão como um todo: as amostras não mostram um padrão confiável.</translation>
</message>
<message>
  <source>The means are the latest. ▲ marks a real rise, and ▼ a real fall.</source>
  <translation>As médias são as mais recentes. ▲ marca um aumento real, e ▼ uma queda real.</translation>
</message>
<message>
  <source>~ Carried over: the parcel was not sampled in the last survey.</source>
  <translation>~ Estimado a partir de outras datas: o talhão não foi amostrado no último levantamento.</translation>
</message>
<message>
  <source>Map all properties and parcels</source>
  <translation>Mapear todos os atributos e talhões</translation>
</message>
<message>
  <source>Use this to turn a laboratory's sheet into all its maps in one run. For one map with your own model or search, use 'Krige'.

Choose the samples and run: every measured property is mapped, at each depth. With parcels, each is mapped from its own samples and gets a mean with limits. Parcels with under 100 samples share a pooled variogram.

A map that cannot be made is listed, and does not stop the rest. The report shows all maps, with a verdict on each, and the PDF is for the client.</source>
  <translation>Use isto para transformar uma planilha de laboratório em todos os seus mapas de uma vez. Para um mapa com modelo ou busca próprios, use 'Krigar'.

Escolha as amostras e execute: todo atributo medido é mapeado, em cada profundidade. Com talhões, cada um é mapeado a partir das próprias amostras e recebe uma média com limites. Talhões com menos de 100 amostras compartilham um variograma conjunto.

Um mapa que não pode ser feito é listado e não interrompe os demais. O relatório mostra todos os mapas, com um parecer sobre cada um, e o PDF é para o cliente.</translation>
</message>
<message>
  <source>In the unit of the working CRS. Empty: a round size that suits the usual parcel.</source>
  <translation>Na unidade do SRC de trabalho. Vazio: um tamanho redondo adequado ao talhão típico.</translation>
</message>
<message>
  <source>For repeated surveys: maps get a band for each, and parcels a row, with the change. Empty: a column of dates or years, if it shows that a parcel was sampled again.</source>
  <translation>Para levantamentos repetidos: os mapas recebem uma banda para cada um, e os talhões uma linha, com a mudança. Vazio: uma coluna de datas ou anos, se ela mostrar que um talhão foi amostrado de novo.</translation>
</message>
<message>
  <source>For one property, in its units, separated by spaces. Each parcel gets a map of the probability of exceeding them. Its mean gets that probability too, and 'ucl', the one-sided 95 % upper limit.</source>
  <translation>Para um só atributo, em suas unidades, separados por espaços. Cada talhão recebe um mapa da probabilidade de excedê-los. Sua média recebe também essa probabilidade, e 'ucl', o limite superior unilateral de 95 %.</translation>
</message>
<message>
  <source>A value that one property cannot pass. Empty: from each property's unit, such as 0 to 100 for a percentage.</source>
  <translation>Um valor que um atributo não pode ultrapassar. Vazio: conforme a unidade de cada atributo, como 0 a 100 para uma porcentagem.</translation>
</message>
<message>
  <source>Folder for the maps</source>
  <translation>Pasta para os mapas</translation>
</message>
<message>
  <source>Properties</source>
  <translation>Atributos</translation>
</message>
<message>
  <source>Empty: every measured property, but no label, coordinate, date or depth.</source>
  <translation>Vazio: todo atributo medido, mas nenhum rótulo, coordenada, data ou profundidade.</translation>
</message>
<message>
  <source>Without polygons: whether maps end where the surveyed area does.</source>
  <translation>Sem polígonos: se os mapas terminam onde termina a área amostrada.</translation>
</message>
<message>
  <source>Maps to load</source>
  <translation>Mapas a carregar</translation>
</message>
<message>
  <source>They load in a group for each property. All are written to the folder.</source>
  <translation>São carregados em um grupo para cada atributo. Todos são gravados na pasta.</translation>
</message>
<message>
  <source>Estimates and variances</source>
  <translation>Estimativas e variâncias</translation>
</message>
<message>
  <source>None</source>
  <translation>Nenhuma</translation>
</message>
<message>
  <source>Estimates of all parcels as one layer</source>
  <translation>Estimativas de todos os talhões em uma só camada</translation>
</message>
<message>
  <source>A GeoTIFF of estimates and one of variances for each map, and for each property a .vrt file that shows all its parcels. With the client's pages, these go in its folder 'maps', below the PDF, the report and the table.</source>
  <translation>Um GeoTIFF de estimativas e um de variâncias para cada mapa e, para cada atributo, um arquivo .vrt que mostra todos os talhões. Com as páginas do cliente, eles vão para a subpasta 'maps', abaixo do PDF, do relatório e da tabela.</translation>
</message>
<message>
  <source>A row for each parcel, property, depth and time: its mean, limits and verdict.</source>
  <translation>Uma linha por talhão, atributo, profundidade e data: média, limites e parecer.</translation>
</message>
<message>
  <source>Maps made</source>
  <translation>Mapas feitos</translation>
</message>
<message>
  <source>Maps that could not be made</source>
  <translation>Mapas que não puderam ser feitos</translation>
</message>
<message>
  <source>There is no folder for the maps.</source>
  <translation>Não há pasta para os mapas.</translation>
</message>
<message>
  <source>Choose one.</source>
  <translation>Escolha uma.</translation>
</message>
<message>
  <source>No map could be made.</source>
  <translation>Nenhum mapa pôde ser feito.</translation>
</message>
<message>
  <source>Drawing the pages</source>
  <translation>Desenhando as páginas</translation>
</message>
<message>
  <source>The samples are horizons of {count} different depths: {depths}.</source>
  <translation>As amostras são horizontes de {count} profundidades diferentes: {depths}.</translation>
</message>
<message>
  <source>Use 'Krige in depth' (krigedepth), or set 'Depth' to one of them.</source>
  <translation>Use 'Krigar em profundidade' (krigedepth), ou defina 'Profundidade' como uma delas.</translation>
</message>
<message>
  <source>Dropped, without a depth: {count} (feature ids {rows}).</source>
  <translation>Descartadas, sem profundidade: {count} (ids de feição {rows}).</translation>
</message>
<message>
  <source>Each depth is mapped: {depths}.</source>
  <translation>Cada profundidade é mapeada: {depths}.</translation>
</message>
<message>
  <source>'{label}' ({name}) belongs to one property, but several are mapped: {fields}.</source>
  <translation>'{label}' ({name}) vale para um só atributo, mas vários são mapeados: {fields}.</translation>
</message>
<message>
  <source>Choose that one among the properties, and map the others in a run of their own.</source>
  <translation>Escolha esse entre os atributos, e mapeie os outros em outra execução.</translation>
</message>
<message>
  <source>Not taken for measured properties: {fields}.</source>
  <translation>Não tidos como atributos medidos: {fields}.</translation>
</message>
<message>
  <source>No field of '{layer}' looks like a measured property.</source>
  <translation>Nenhum campo de '{layer}' parece ser um atributo medido.</translation>
</message>
<message>
  <source>Choose the properties yourself.</source>
  <translation>Escolha você mesmo os atributos.</translation>
</message>
<message>
  <source>Properties to map: {fields}.</source>
  <translation>Atributos a mapear: {fields}.</translation>
</message>
<message>
  <source>Parcels</source>
  <translation>Talhões</translation>
</message>
<message>
  <source>Each polygon is mapped from the samples in it. Empty: the surveyed area.</source>
  <translation>Cada polígono é mapeado com as amostras que contém. Vazio: a área amostrada.</translation>
</message>
<message>
  <source>Parcel of each sample</source>
  <translation>Talhão de cada amostra</translation>
</message>
<message>
  <source>Without polygons: the samples' field that names their parcel. Empty: one called parcel, field or the like, if there is one.</source>
  <translation>Sem polígonos: o campo das amostras que dá o nome do talhão. Vazio: um chamado talhão, gleba ou algo assim, se houver.</translation>
</message>
<message>
  <source>The parcels are given both as polygons and by a field of the samples.</source>
  <translation>Os talhões foram dados tanto como polígonos quanto por um campo das amostras.</translation>
</message>
<message>
  <source>The parcels are named by the field '{field}'.</source>
  <translation>Os talhões são nomeados pelo campo '{field}'.</translation>
</message>
<message>
  <source>Without polygons, a mean is that of the land among the samples and near them.</source>
  <translation>Sem polígonos, a média é a da área entre as amostras e junto a elas.</translation>
</message>
<message>
  <source>No sample lies in a parcel.</source>
  <translation>Nenhuma amostra está dentro de um talhão.</translation>
</message>
<message>
  <source>Check the parcels, and the CRS of both layers.</source>
  <translation>Verifique os talhões e o SRC das duas camadas.</translation>
</message>
<message>
  <source>In no parcel, and not used: {count} (feature ids {ids}).</source>
  <translation>Fora de qualquer talhão, e não usadas: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Parcels without samples, which are not mapped: {count} ({names}).</source>
  <translation>Talhões sem amostras, que não são mapeados: {count} ({names}).</translation>
</message>
<message>
  <source>Just outside a parcel, and given to the nearest: {count} (feature ids {ids}).</source>
  <translation>Logo fora de um talhão, atribuídas ao mais próximo: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>In several parcels, and given to the smallest: {count} (feature ids {ids}).</source>
  <translation>Em vários talhões, atribuídas ao menor: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>All maps have cells of {size}, on one lattice.</source>
  <translation>Todos os mapas têm células de {size}, em uma mesma malha.</translation>
</message>
<message>
  <source>Prescription</source>
  <translation>Prescrição</translation>
</message>
<message>
  <source>Use this to turn maps into rates of lime, fertiliser or seed, with a shapefile for the terminal of each parcel. To make the maps, use 'Map all properties and parcels'.

Write your rule with the names of the maps, such as max(0, 5 * (6.5 - "pH 0-15 cm")), give the implement's width, and run. SoilKrige gives no agronomic advice: the rule is yours.

The maps' errors are allowed for. Each parcel gets its total need with limits, and is compared with one flat rate. Where a map is not to be relied on, the parcel gets one rate.</source>
  <translation>Use para transformar mapas em doses de calcário, fertilizante ou semente, com um shapefile de cada talhão para o monitor. Para fazer os mapas, use 'Mapear todos os atributos e talhões'.

Escreva sua regra com os nomes dos mapas, como max(0, 5 * (6.5 - "pH 0-15 cm")), informe a largura do implemento e execute. O SoilKrige não faz recomendação agronômica: a regra é sua.

Os erros dos mapas são levados em conta. Cada talhão recebe sua necessidade total com limites e é comparado com uma dose fixa. Onde um mapa não é confiável, o talhão recebe uma só dose.</translation>
</message>
<message>
  <source>Folder for the terminal</source>
  <translation>Pasta para o monitor</translation>
</message>
<message>
  <source>In the rule they are a, b, … One property's maps of several parcels count as one. Empty: the layers of the project that the rule names.</source>
  <translation>Na regra, são a, b, … Os mapas de um atributo em vários talhões contam como um só. Vazio: as camadas do projeto que a regra cita.</translation>
</message>
<message>
  <source>Variances of the maps</source>
  <translation>Variâncias dos mapas</translation>
</message>
<message>
  <source>Kriging variances or standard errors, paired with the maps by their names, or else in order. Empty: those that were made with the maps.</source>
  <translation>Variâncias de krigagem ou erros-padrão, associados aos mapas pelos nomes ou, senão, pela ordem. Vazio: os que foram feitos com os mapas.</translation>
</message>
<message>
  <source>Width of the implement</source>
  <translation>Largura do implemento</translation>
</message>
<message>
  <source>Rates are averaged over such squares. In the working CRS's unit. Empty: 24 m.</source>
  <translation>As doses são médias em quadrados desse lado. Na unidade do SRC de trabalho. Vazio: 24 m.</translation>
</message>
<message>
  <source>Least area of one rate (m²)</source>
  <translation>Área mínima de uma dose (m²)</translation>
</message>
<message>
  <source>Smaller areas are merged; a hectare is 10000. In square units of the working CRS, if that is not in metres. Empty: a hundredth of the parcel.</source>
  <translation>Áreas menores são fundidas; um hectare é 10000. Em unidades quadradas do SRC de trabalho, se ele não estiver em metros. Vazio: um centésimo do talhão.</translation>
</message>
<message>
  <source>Empty: those in which the maps were made, or else all the mapped land.</source>
  <translation>Vazio: aqueles em que os mapas foram feitos ou, senão, toda a área mapeada.</translation>
</message>
<message>
  <source>Flat rate to compare with</source>
  <translation>Dose fixa para comparação</translation>
</message>
<message>
  <source>Empty: the rule at each parcel's means, as one bulked sample would give.</source>
  <translation>Vazio: a regra nas médias de cada talhão, como daria uma amostra composta.</translation>
</message>
<message>
  <source>Rates</source>
  <translation>Doses</translation>
</message>
<message>
  <source>Polygons that tile each parcel, with 'parcel', 'RATE' and 'hectares'.</source>
  <translation>Polígonos que recobrem cada talhão, com 'parcel', 'RATE' e 'hectares'.</translation>
</message>
<message>
  <source>A shapefile for each parcel, in WGS 84. Give each product its own.</source>
  <translation>Um shapefile para cada talhão, em WGS 84. Use uma pasta para cada produto.</translation>
</message>
<message>
  <source>Totals of the parcels</source>
  <translation>Totais dos talhões</translation>
</message>
<message>
  <source>A row for each parcel: its total, its need with limits, the comparison with a flat rate, and its file.</source>
  <translation>Uma linha para cada talhão: seu total, sua necessidade com limites, a comparação com uma dose fixa e seu arquivo.</translation>
</message>
<message>
  <source>Saved rule</source>
  <translation>Regra salva</translation>
</message>
<message>
  <source>The rule with its unit, step and bounds, for other farms and years.</source>
  <translation>A regra com sua unidade, seu passo e suas doses mínima e máxima, para outras fazendas e safras.</translation>
</message>
<message>
  <source>Total of all parcels</source>
  <translation>Total de todos os talhões</translation>
</message>
<message>
  <source>The rule is an example with invented numbers, and is not advice.</source>
  <translation>A regra é um exemplo com números inventados, e não é uma recomendação.</translation>
</message>
<message>
  <source>Working out the rates</source>
  <translation>Calculando as doses</translation>
</message>
<message>
  <source>The implement is taken to be {width} wide.</source>
  <translation>Considera-se que o implemento tem {width} de largura.</translation>
</message>
<message>
  <source>The least area is far below one cell. It is not in hectares: one is 10000 m².</source>
  <translation>A área mínima é muito menor que uma célula. Ela não é dada em hectares: um hectare tem 10000 m².</translation>
</message>
<message>
  <source>The maps have no place on the Earth, so there are no files for a terminal.</source>
  <translation>Os mapas não têm posição na Terra, e por isso não há arquivos para o monitor.</translation>
</message>
<message>
  <source>'{parcel}' cannot be converted to WGS 84.</source>
  <translation>'{parcel}' não pode ser convertido para WGS 84.</translation>
</message>
<message>
  <source>Check the CRS of each layer.</source>
  <translation>Confira o SRC de cada camada.</translation>
</message>
<message>
  <source>A rate of {rate} does not fit a terminal's file.</source>
  <translation>Uma dose de {rate} não cabe no arquivo do monitor.</translation>
</message>
<message>
  <source>Check the rule, or give a greatest rate.</source>
  <translation>Confira a regra, ou informe uma dose máxima.</translation>
</message>
<message>
  <source>The folder has other shapefiles, which are not of this prescription: {files}.</source>
  <translation>A pasta tem outros shapefiles, que não são desta prescrição: {files}.</translation>
</message>
<message>
  <source>The rule has a part that QGIS evaluates value by value: it is slow.</source>
  <translation>A regra tem uma parte que o QGIS avalia valor por valor: ela é lenta.</translation>
</message>
<message>
  <source>In the rule, {name} is '{map}'.</source>
  <translation>Na regra, {name} é '{map}'.</translation>
</message>
<message>
  <source>The rule does not use: {maps}.</source>
  <translation>A regra não usa: {maps}.</translation>
</message>
<message>
  <source>'{map}' has no model stored with it, so the skew and the correlation of its errors are judged from its variances, and the limits are rougher.</source>
  <translation>'{map}' não tem um modelo guardado consigo; a assimetria e a correlação de seus erros são inferidas de suas variâncias, e os limites são mais grosseiros.</translation>
</message>
<message>
  <source>The parcels are the polygons with which the map was made.</source>
  <translation>Os talhões são os polígonos com que o mapa foi feito.</translation>
</message>
<message>
  <source>The maps have no CRS, so their distances are taken to be metres.</source>
  <translation>Os mapas não têm SRC, e por isso suas distâncias são tomadas como metros.</translation>
</message>
<message>
  <source>'{unit}' is taken to be an amount for each hectare.</source>
  <translation>'{unit}' é tomado como uma quantidade por hectare.</translation>
</message>
<message>
  <source>The total is what these rates take. The need is what the rule is expected to ask for, before rounding and bounds; the limits are of the need.</source>
  <translation>O total é o que essas doses consomem. A necessidade é o que se espera que a regra peça, antes do arredondamento e das doses mínima e máxima; os limites são os da necessidade.</translation>
</message>
<message>
  <source>Against one flat rate</source>
  <translation>Comparação com uma dose fixa</translation>
</message>
<message>
  <source>What the maps' errors change</source>
  <translation>O que os erros dos mapas mudam</translation>
</message>
<message>
  <source>Rule at the estimates</source>
  <translation>Regra nas estimativas</translation>
</message>
<message>
  <source>Need</source>
  <translation>Necessidade</translation>
</message>
<message>
  <source>Polygons</source>
  <translation>Polígonos</translation>
</message>
<message>
  <source>The two differ wherever the rule bends. Land that is mapped just above a target may lie below it, and so is expected to need a little.</source>
  <translation>As duas diferem onde a regra não é linear. Uma área mapeada logo acima de uma meta pode estar abaixo dela, e por isso se espera que precise de um pouco.</translation>
</message>
<message>
  <source>The errors of '{first}' and '{second}' are taken to correlate by {value}.</source>
  <translation>Considera-se que os erros de '{first}' e '{second}' têm correlação de {value}.</translation>
</message>
<message>
  <source>The need in each cell of the maps was the expectation of the rule under their prediction errors. It was averaged over squares of {width}, rounded to steps of {step}, and held between the least and the greatest rate; small areas were merged with the neighbour of the nearest need. Limits of each parcel's total came from 1,000 simulations of spatially correlated errors. They do not allow for any error in the rule.</source>
  <translation>A necessidade em cada célula dos mapas foi a esperança da regra sob seus erros de predição. Tirou-se sua média em quadrados de {width}, arredondada em passos de {step} e mantida entre a dose mínima e a máxima; áreas pequenas foram fundidas com a vizinha de necessidade mais próxima. Os limites do total de cada talhão vieram de 1.000 simulações de erros espacialmente correlacionados. Eles não consideram nenhum erro da regra.</translation>
</message>
<message>
  <source>Flat rate</source>
  <translation>Dose fixa</translation>
</message>
<message>
  <source>Saved</source>
  <translation>Economia</translation>
</message>
<message>
  <source>Too little (ha)</source>
  <translation>Em falta (ha)</translation>
</message>
<message>
  <source>Too much (ha)</source>
  <translation>Em excesso (ha)</translation>
</message>
<message>
  <source>Flat: too little (ha)</source>
  <translation>Fixa: em falta (ha)</translation>
</message>
<message>
  <source>Flat: too much (ha)</source>
  <translation>Fixa: em excesso (ha)</translation>
</message>
<message>
  <source>The flat rate is the rule at the parcel's means, as one bulked sample would give. It may take less, because the rich land hides the poor.</source>
  <translation>A dose fixa é a regra nas médias do talhão, como daria uma amostra composta. Ela pode consumir menos, porque a terra rica esconde a pobre.</translation>
</message>
<message>
  <source>Rate</source>
  <translation>Dose</translation>
</message>
<message>
  <source>The rates, as the terminal gets them.</source>
  <translation>As doses, como o monitor as recebe.</translation>
</message>
<message>
  <source>Prescription from an example, not advice</source>
  <translation>Prescrição a partir de um exemplo, não é recomendação</translation>
</message>
<message>
  <source>No prescription: the maps do not cover it.</source>
  <translation>Sem prescrição: os mapas não o cobrem.</translation>
</message>
<message>
  <source>One rate, because the map of {map} is not to be relied on there.</source>
  <translation>Uma só dose, porque ali o mapa de {map} não é confiável.</translation>
</message>
<message>
  <source>Mean rate</source>
  <translation>Dose média</translation>
</message>
<message>
  <source>File</source>
  <translation>Arquivo</translation>
</message>
<message>
  <source>All</source>
  <translation>Todos</translation>
</message>
<message>
  <source>Rule: {rule}</source>
  <translation>Regra: {rule}</translation>
</message>
<message>
  <source>Against one flat rate for each parcel it takes {amount} less, and about {misdosed} ha are misdosed in place of {flat} ha.</source>
  <translation>Em relação a uma dose fixa por talhão, consome {amount} a menos, e cerca de {misdosed} ha ficam mal dosados em vez de {flat} ha.</translation>
</message>
<message>
  <source>Against one flat rate for each parcel it takes {amount} more, and about {misdosed} ha are misdosed in place of {flat} ha.</source>
  <translation>Em relação a uma dose fixa por talhão, consome {amount} a mais, e cerca de {misdosed} ha ficam mal dosados em vez de {flat} ha.</translation>
</message>
<message>
  <source>No errors were found for: {maps}. The need and the misdosed area take such a map as exact, and no limits allow for it.</source>
  <translation>Não foram encontrados os erros de: {maps}. A necessidade e a área mal dosada tomam esse mapa como exato, e nenhum limite o leva em conta.</translation>
</message>
<message>
  <source>The prescription takes {total} on {hectares} ha.</source>
  <translation>A prescrição consome {total} em {hectares} ha.</translation>
</message>
<message>
  <source>Parcels that get one rate, for want of a reliable map: {count} of {total}.</source>
  <translation>Talhões que recebem uma só dose, por falta de um mapa confiável: {count} de {total}.</translation>
</message>
<message>
  <source>Land is misdosed where its rate is more than {tolerance} from what it truly needs. The hectares are those expected under the maps' errors, and count variation that is too fine for any map or implement.</source>
  <translation>Uma área é mal dosada onde sua dose difere em mais de {tolerance} do que ela realmente precisa. Os hectares são os esperados sob os erros dos mapas, e incluem variação fina demais para qualquer mapa ou implemento.</translation>
</message>
<message>
  <source>The rule is not a QGIS expression: {reason}.</source>
  <translation>A regra não é uma expressão do QGIS: {reason}.</translation>
</message>
<message>
  <source>Write it like max(0, (6.5 - a) * 4), with any name of a map in double quotes.</source>
  <translation>Escreva-a como max(0, (6.5 - a) * 4), com o nome de qualquer mapa entre aspas duplas.</translation>
</message>
<message>
  <source>The rule asks for a feature's geometry or attributes, but it sees only the maps.</source>
  <translation>A regra pede a geometria ou os atributos de uma feição, mas só enxerga os mapas.</translation>
</message>
<message>
  <source>Name each map in the rule itself.</source>
  <translation>Cite cada mapa na própria regra.</translation>
</message>
<message>
  <source>Lime from pH (a) and clay in % (b)</source>
  <translation>Calcário a partir do pH (a) e da argila em % (b)</translation>
</message>
<message>
  <source>Lime from pH at two depths (a, b)</source>
  <translation>Calcário a partir do pH em duas profundidades (a, b)</translation>
</message>
<message>
  <source>Potash by classes of potassium in mg/kg (a)</source>
  <translation>Potássio por classes de teor em mg/kg (a)</translation>
</message>
<message>
  <source>Above</source>
  <translation>Acima de</translation>
</message>
<message>
  <source>Up to</source>
  <translation>Até</translation>
</message>
<message>
  <source>Rule</source>
  <translation>Regra</translation>
</message>
<message>
  <source>A QGIS expression that gives the rate, such as max(0, (6.5 - a) * (4 + 0.15 * b)). The maps are a, b, … in their order, or go by their names, as in "pH 0-15 cm".</source>
  <translation>Uma expressão do QGIS que dá a dose, como max(0, (6.5 - a) * (4 + 0.15 * b)). Os mapas são a, b, … em sua ordem, ou atendem por seus nomes, como em "pH 0-15 cm".</translation>
</message>
<message>
  <source>Or a table of classes and rates</source>
  <translation>Ou uma tabela de classes e doses</translation>
</message>
<message>
  <source>For the first map. Each class starts where the last ends, and holds its upper end. An empty end is open.</source>
  <translation>Para o primeiro mapa. Cada classe começa onde a anterior termina, e inclui seu limite superior. Um limite vazio é aberto.</translation>
</message>
<message>
  <source>Or a saved rule</source>
  <translation>Ou uma regra salva</translation>
</message>
<message>
  <source>It brings its unit, its step and its bounds, unless you give those.</source>
  <translation>Ela traz sua unidade, seu passo e suas doses mínima e máxima, a menos que você os informe.</translation>
</message>
<message>
  <source>Example of a rule, which is not advice</source>
  <translation>Exemplo de regra, que não é recomendação</translation>
</message>
<message>
  <source>These show what a rule can look like. Their numbers are invented.</source>
  <translation>Eles mostram como pode ser uma regra. Seus números são inventados.</translation>
</message>
<message>
  <source>Unit of the rate</source>
  <translation>Unidade da dose</translation>
</message>
<message>
  <source>Such as t/ha, kg/ha or lb/ac.</source>
  <translation>Como t/ha, kg/ha ou lb/ac.</translation>
</message>
<message>
  <source>Step of the rate</source>
  <translation>Passo da dose</translation>
</message>
<message>
  <source>Rates are its multiples. Empty: a round step. 0: no rounding.</source>
  <translation>As doses são seus múltiplos. Vazio: um passo redondo. 0: sem arredondamento.</translation>
</message>
<message>
  <source>Least rate</source>
  <translation>Dose mínima</translation>
</message>
<message>
  <source>Land that needs less, or nothing, gets this. Empty: 0.</source>
  <translation>A área que precisa de menos, ou de nada, recebe esta dose. Vazio: 0.</translation>
</message>
<message>
  <source>Greatest rate</source>
  <translation>Dose máxima</translation>
</message>
<message>
  <source>Land that needs more gets this.</source>
  <translation>A área que precisa de mais recebe esta dose.</translation>
</message>
<message>
  <source>The rule is given in several ways: {names}.</source>
  <translation>A regra foi dada de várias maneiras: {names}.</translation>
</message>
<message>
  <source>No rule is given.</source>
  <translation>Nenhuma regra foi dada.</translation>
</message>
<message>
  <source>Give one only: an expression, a table of classes, a saved rule or an example.</source>
  <translation>Informe só uma: uma expressão, uma tabela de classes, uma regra salva ou um exemplo.</translation>
</message>
<message>
  <source>The saved rule cannot be used. {reason}</source>
  <translation>A regra salva não pode ser usada. {reason}</translation>
</message>
<message>
  <source>Choose a rule that this version of SoilKrige has saved, or type the rule.</source>
  <translation>Escolha uma regra salva por esta versão do SoilKrige, ou digite a regra.</translation>
</message>
<message>
  <source>The table of classes does not have three columns.</source>
  <translation>A tabela de classes não tem três colunas.</translation>
</message>
<message>
  <source>'{text}' in the table of classes is not a number with a decimal point.</source>
  <translation>'{text}', na tabela de classes, não é um número com ponto decimal.</translation>
</message>
<message>
  <source>'{name}' in the rule could be any of: {maps}.</source>
  <translation>'{name}', na regra, pode ser qualquer um de: {maps}.</translation>
</message>
<message>
  <source>Write the whole name in double quotes, or choose the maps under 'Maps'.</source>
  <translation>Escreva o nome completo entre aspas duplas, ou escolha os mapas em 'Mapas'.</translation>
</message>
<message>
  <source>Choose the maps under 'Maps', or name layers of the project in double quotes.</source>
  <translation>Escolha os mapas em 'Mapas', ou cite camadas do projeto entre aspas duplas.</translation>
</message>
<message>
  <source>The maps are: {maps}.</source>
  <translation>Os mapas são: {maps}.</translation>
</message>
<message>
  <source>The rule names '{name}', which is no map.</source>
  <translation>A regra cita '{name}', que não é nenhum mapa.</translation>
</message>
<message>
  <source>The surveys in '{field}' are mapped together: {times}.</source>
  <translation>Os levantamentos em '{field}' são mapeados juntos: {times}.</translation>
</message>
<message>
  <source>A survey that took several days is dated by its middle one.</source>
  <translation>Um levantamento de vários dias recebe a data do dia central.</translation>
</message>
<message>
  <source>Times to map are given, but not the samples' own.</source>
  <translation>Foram dadas datas a mapear, mas não as das amostras.</translation>
</message>
<message>
  <source>Choose the field with their date or year.</source>
  <translation>Escolha o campo com a data ou o ano delas.</translation>
</message>
<message>
  <source>Management zones</source>
  <translation>Zonas de manejo</translation>
</message>
<message>
  <source>Use this to cut each field into a few zones that can be managed or sampled alike, once you have maps: soil properties, yield, conductivity or elevation. To make the maps, use 'Map all properties and parcels' or 'Krige'.

The cells are grouped by fuzzy k-means, smoothed, and rid of small patches. Each map counts equally. The number of zones is advised unless you give it.

With the variances of kriged maps, the report says whether the zones really differ. A map is left out in parcels where it was judged unreliable.</source>
  <translation>Use isto para dividir cada talhão em poucas zonas que possam ser manejadas ou amostradas de modo igual, quando já tiver mapas: atributos do solo, produtividade, condutividade ou altitude. Para fazer os mapas, use 'Mapear todos os atributos e talhões' ou 'Krigar'.

As células são agrupadas por k-médias fuzzy, suavizadas e livradas de manchas pequenas. Todos os mapas têm o mesmo peso. O número de zonas é recomendado, a menos que você o informe.

Com as variâncias de mapas krigados, o relatório diz se as zonas realmente diferem. Um mapa é deixado de fora nos talhões em que foi julgado não confiável.</translation>
</message>
<message>
  <source>The zones get the cells of the first, and are numbered by its means.</source>
  <translation>As zonas recebem as células do primeiro, e são numeradas pelas médias dele.</translation>
</message>
<message>
  <source>Kriging variances or standard errors, paired with the maps by their names, or else in order. Empty: those made with the maps, or lying beside them as K_variance.tif does beside K.tif.</source>
  <translation>Variâncias de krigagem ou erros padrão, pareados com os mapas pelos nomes, ou senão pela ordem. Vazio: os feitos com os mapas, ou os que estão ao lado deles, como K_variance.tif ao lado de K.tif.</translation>
</message>
<message>
  <source>Each gets zones of its own. Empty: those in which the maps were made, or else the land as one.</source>
  <translation>Cada um recebe suas próprias zonas. Vazio: aqueles em que os mapas foram feitos, ou senão a área como uma só.</translation>
</message>
<message>
  <source>Zone all parcels together</source>
  <translation>Zonear todos os talhões juntos</translation>
</message>
<message>
  <source>A zone is then the same kind of land all over the farm, and crosses hedges.</source>
  <translation>Uma zona é então o mesmo tipo de terra em toda a fazenda, e atravessa as divisas.</translation>
</message>
<message>
  <source>Number of zones</source>
  <translation>Número de zonas</translation>
</message>
<message>
  <source>In each parcel. Empty: advised on evidence, from 2 to 6.</source>
  <translation>Em cada talhão. Vazio: recomendado pelas evidências, de 2 a 6.</translation>
</message>
<message>
  <source>Least area of a patch (m²)</source>
  <translation>Área mínima de uma mancha (m²)</translation>
</message>
<message>
  <source>Smaller patches are merged; a hectare is 10000. In square units of the working CRS, if that is not in metres. Empty: a hundredth of the area.</source>
  <translation>Manchas menores são fundidas; um hectare é 10000. Em unidades quadradas do SRC de trabalho, se ele não for em metros. Vazio: um centésimo da área.</translation>
</message>
<message>
  <source>Zones</source>
  <translation>Zonas</translation>
</message>
<message>
  <source>A feature for each zone, with its area and the mean of each map.</source>
  <translation>Uma feição para cada zona, com sua área e a média de cada mapa.</translation>
</message>
<message>
  <source>Raster of the zones</source>
  <translation>Raster das zonas</translation>
</message>
<message>
  <source>Each cell's zone.</source>
  <translation>A zona de cada célula.</translation>
</message>
<message>
  <source>Share of the variance between zones</source>
  <translation>Fração da variância entre zonas</translation>
</message>
<message>
  <source>The maps were made parcel by parcel, and are zoned so too.</source>
  <translation>Os mapas foram feitos talhão por talhão, e assim também são zoneados.</translation>
</message>
<message>
  <source>Zone {number}</source>
  <translation>Zona {number}</translation>
</message>
<message>
  <source>Patches under a hundredth of the area are merged.</source>
  <translation>Manchas com menos de um centésimo da área são fundidas.</translation>
</message>
<message>
  <source>The least area is smaller than one cell ({cell}), so nothing is merged. It is not in hectares: one of those is 10000 m².</source>
  <translation>A área mínima é menor que uma célula ({cell}), portanto nada é fundido. Ela não é em hectares: um hectare são 10000 m².</translation>
</message>
<message>
  <source>The mean of each map in each zone, ± its standard error where that is known.</source>
  <translation>A média de cada mapa em cada zona, ± seu erro padrão, quando conhecido.</translation>
</message>
<message>
  <source>The maps were standardised, median-filtered over 5 × 5 cells and classified by fuzzy k-means (Euclidean distance, exponent {exponent}). The memberships were smoothed with a Gaussian kernel, each cell was given to its strongest class, and small patches were merged with the neighbour that shared their longest border.</source>
  <translation>Os mapas foram padronizados, filtrados pela mediana em 5 × 5 células e classificados por k-médias fuzzy (distância euclidiana, expoente {exponent}). As pertinências foram suavizadas com um núcleo gaussiano, cada célula foi atribuída à classe de maior pertinência, e as manchas pequenas foram fundidas à vizinha com que tinham a divisa mais longa.</translation>
</message>
<message>
  <source>The zones, numbered in each parcel by itself.</source>
  <translation>As zonas, numeradas em cada talhão separadamente.</translation>
</message>
<message>
  <source>The zones.</source>
  <translation>As zonas.</translation>
</message>
<message>
  <source>The maps, with the zones' borders.</source>
  <translation>Os mapas, com as divisas das zonas.</translation>
</message>
<message>
  <source>Variation accounted for (%)</source>
  <translation>Variação explicada (%)</translation>
</message>
<message>
  <source>Fuzziness performance index</source>
  <translation>Índice de desempenho fuzzy</translation>
</message>
<message>
  <source>Normalised entropy</source>
  <translation>Entropia normalizada</translation>
</message>
<message>
  <source>Pairs that do not differ</source>
  <translation>Pares que não diferem</translation>
</message>
<message>
  <source>How many zones?</source>
  <translation>Quantas zonas?</translation>
</message>
<message>
  <source>Both indices are least where the maps fall into natural groups. A number that is missing leaves a zone without a patch that is large enough.</source>
  <translation>Os dois índices são mínimos onde os mapas formam grupos naturais. Um número ausente deixa alguma zona sem mancha de tamanho suficiente.</translation>
</message>
<message>
  <source>Cokrige</source>
  <translation>Cokrigar</translation>
</message>
<message>
  <source>Use this to map a sparsely sampled property with the help of related ones measured at points, such as a sensor's readings. If those are rasters, give them to 'Krige' as covariates.

The co-variables are other fields of the same layer or of a second one. They may share all, some or none of the samples' sites, and help most when they are denser.

The report says whether cokriging beat kriging in validation.</source>
  <translation>Use para mapear um atributo pouco amostrado com a ajuda de outros, relacionados e medidos em pontos, como as leituras de um sensor. Se forem rasters, passe-os a 'Krigar' como covariáveis.

As variáveis secundárias são outros campos da mesma camada ou de uma segunda. Podem ter em comum com as amostras todos os locais, alguns ou nenhum, e ajudam mais quando são mais densas.

O relatório diz se a cokrigagem superou a krigagem na validação.</translation>
</message>
<message>
  <source>A coregionalization saved by this algorithm.</source>
  <translation>Uma corregionalização salva por este algoritmo.</translation>
</message>
<message>
  <source>In place of a model file. Each sill is a matrix, with a row for the field and for each co-variable: nugget([0.1 0; 0 0.2]) + spherical([1 -0.7; -0.7 2], 900).</source>
  <translation>Em vez de um arquivo de modelo. Cada patamar é uma matriz, com uma linha para o campo e uma para cada variável auxiliar: nugget([0.1 0; 0 0.2]) + spherical([1 -0.7; -0.7 2], 900).</translation>
</message>
<message>
  <source>The mean of the field, in its own units, for simple cokriging; each co-variable's mean is then its average. Usually left empty.</source>
  <translation>A média do campo, em suas unidades, para a cokrigagem simples; a de cada variável auxiliar é então sua média amostral. Em geral fica vazia.</translation>
</message>
<message>
  <source>Such as: range=900. Also range2, exponent, smoothness, azimuth and ratio.</source>
  <translation>Por exemplo: range=900. Também range2, exponent, smoothness, azimuth e ratio.</translation>
</message>
<message>
  <source>Mean absolute error</source>
  <translation>Erro absoluto médio</translation>
</message>
<message>
  <source>Mean squared error without the co-variables</source>
  <translation>Erro quadrático médio sem as variáveis auxiliares</translation>
</message>
<message>
  <source>Coregionalization of {variables}: {formula}</source>
  <translation>Corregionalização de {variables}: {formula}</translation>
</message>
<message>
  <source>{field}: cokriging with {names}</source>
  <translation>{field}: cokrigagem com {names}</translation>
</message>
<message>
  <source>Cokriging against kriging</source>
  <translation>Cokrigagem contra krigagem</translation>
</message>
<message>
  <source>Cokriging</source>
  <translation>Cokrigagem</translation>
</message>
<message>
  <source>Kriging alone</source>
  <translation>Só krigagem</translation>
</message>
<message>
  <source>Cokriging where the co-variables are measured</source>
  <translation>Cokrigagem onde as variáveis auxiliares são medidas</translation>
</message>
<message>
  <source>The first row leaves out all that was measured at a site, as at a cell of the map. The last keeps the site's co-variables, and holds only for places that have them.</source>
  <translation>A primeira linha deixa de fora tudo o que foi medido em um local, como em uma célula do mapa. A última mantém as variáveis secundárias do local, e só vale para lugares que as tenham.</translation>
</message>
<message>
  <source>The first row draws on nearby sites only, where the map takes all.</source>
  <translation>A primeira linha usa apenas os locais próximos, enquanto o mapa usa todos.</translation>
</message>
<message>
  <source>Method</source>
  <translation>Método</translation>
</message>
<message>
  <source>Azimuth</source>
  <translation>Azimute</translation>
</message>
<message>
  <source>Variogram matrix</source>
  <translation>Matriz de variogramas</translation>
</message>
<message>
  <source>Variograms on the diagonal and cross-variograms below it, from at most 3,000 sites each, with the model. Dashes bound what perfect correlation would give.</source>
  <translation>Variogramas na diagonal e variogramas cruzados abaixo dela, com no máximo 3.000 locais cada, e o modelo. Os tracejados limitam o que daria uma correlação perfeita.</translation>
</message>
<message>
  <source>Open dots come from the cross-covariance, for want of shared sites, and are set level with the model.</source>
  <translation>Os pontos vazados vêm da covariância cruzada, por falta de locais comuns, e são nivelados pelo modelo.</translation>
</message>
<message>
  <source>Own sill or slope</source>
  <translation>Patamar parcial</translation>
</message>
<message>
  <source>Lag</source>
  <translation>Distância</translation>
</message>
<message>
  <source>Semivariance</source>
  <translation>Semivariância</translation>
</message>
<message>
  <source>Lag to the east</source>
  <translation>Distância para leste</translation>
</message>
<message>
  <source>Lag to the north</source>
  <translation>Distância para norte</translation>
</message>
<message>
  <source>Cross-correlation</source>
  <translation>Correlação cruzada</translation>
</message>
<message>
  <source>Cross-covariance</source>
  <translation>Covariância cruzada</translation>
</message>
<message>
  <source>Cross-covariances</source>
  <translation>Covariâncias cruzadas</translation>
</message>
<message>
  <source>Too few sites of '{name}' lie near the samples.</source>
  <translation>Poucos locais de '{name}' estão perto das amostras.</translation>
</message>
<message>
  <source>No shift of '{name}' is established: no lag correlates better than none by more than chance could. With under about 100 samples a real shift can go unnoticed.</source>
  <translation>Nenhum deslocamento de '{name}' foi comprovado: nenhuma distância se correlaciona melhor que a nula além do que o acaso daria. Com menos de cerca de 100 amostras, um deslocamento real pode passar despercebido.</translation>
</message>
<message>
  <source>The co-variable {name} was measured at {count} sites; each estimate drew on {search}.</source>
  <translation>A variável auxiliar {name} foi medida em {count} locais; cada estimativa usou {search}.</translation>
</message>
<message>
  <source>The linear model of coregionalization was {formula}.</source>
  <translation>O modelo linear de corregionalização foi {formula}.</translation>
</message>
<message>
  <source>The coregionalization was fitted by {method}.</source>
  <translation>A corregionalização foi ajustada por {method}.</translation>
</message>
<message>
  <source>ordinary cokriging</source>
  <translation>cokrigagem ordinária</translation>
</message>
<message>
  <source>simple cokriging</source>
  <translation>cokrigagem simples</translation>
</message>
<message>
  <source>universal cokriging</source>
  <translation>cokrigagem universal</translation>
</message>
<message>
  <source>Kriging without the co-variables had a mean squared error of {mse} in validation.</source>
  <translation>A krigagem sem as variáveis secundárias teve erro quadrático médio de {mse} na validação.</translation>
</message>
<message>
  <source>Co-variables in the samples' layer</source>
  <translation>Variáveis auxiliares na camada das amostras</translation>
</message>
<message>
  <source>Other fields of the samples. Rows that lack the field to map still count for these.</source>
  <translation>Outros campos das amostras. Linhas sem o campo a mapear ainda contam para estes.</translation>
</message>
<message>
  <source>Second layer</source>
  <translation>Segunda camada</translation>
</message>
<message>
  <source>Points with co-variables, such as a sensor's readings. They may lie anywhere.</source>
  <translation>Pontos com variáveis auxiliares, como leituras de um sensor. Podem estar em qualquer lugar.</translation>
</message>
<message>
  <source>Co-variables in the second layer</source>
  <translation>Variáveis auxiliares na segunda camada</translation>
</message>
<message>
  <source>In a formula they come after those of the samples' layer.</source>
  <translation>Em uma fórmula, vêm depois das da camada das amostras.</translation>
</message>
<message>
  <source>Transform of the co-variables</source>
  <translation>Transformação das variáveis auxiliares</translation>
</message>
<message>
  <source>Automatic takes a root or a logarithm of a skewed one if that raises its correlation with the field; with a model file it means the file's own, and with a formula none.</source>
  <translation>Automático aplica raiz ou logaritmo a uma variável assimétrica se isso elevar sua correlação com o campo; com arquivo de modelo, vale a do arquivo, e com fórmula, nenhuma.</translation>
</message>
<message>
  <source>Number of neighbours of each co-variable</source>
  <translation>Número de vizinhos de cada variável auxiliar</translation>
</message>
<message>
  <source>0 for all. Empty: as many as of the samples or, if that is empty too, the nearest readings together with those beside the nearest samples.</source>
  <translation>0 para todos. Vazio: tantos quanto os das amostras ou, se esse também estiver vazio, as leituras mais próximas e as situadas ao lado das amostras mais próximas.</translation>
</message>
<message>
  <source>Choose other fields of the samples, or a second layer and its fields.</source>
  <translation>Escolha outros campos das amostras, ou uma segunda camada e seus campos.</translation>
</message>
<message>
  <source>No field of the second layer is chosen.</source>
  <translation>Nenhum campo da segunda camada foi escolhido.</translation>
</message>
<message>
  <source>No co-variable is chosen.</source>
  <translation>Nenhuma variável auxiliar foi escolhida.</translation>
</message>
<message>
  <source>'{field}' is both the field to map and a co-variable.</source>
  <translation>'{field}' é ao mesmo tempo o campo a mapear e uma variável auxiliar.</translation>
</message>
<message>
  <source>Take it out of the co-variables.</source>
  <translation>Retire-o das variáveis auxiliares.</translation>
</message>
<message>
  <source>Krige</source>
  <translation>Krigar</translation>
</message>
<message>
  <source>Use this to map one property, or to estimate it at points and over polygons, with the error of every estimate. For a whole laboratory sheet, use 'Map all properties and parcels'.

Choose the samples and the field, and run. The transform, trend, anisotropy and variogram are chosen on evidence, unless you give a model file or a formula.

A target polygon's mean is a true block estimate. Its variance is far smaller than the average of a variance map, because errors within the polygon cancel.

With a date or year, among the advanced parameters, repeated surveys give a map for each time and a map of the change.

A soil map's units are a covariate. Where its boundaries may be gradual or misplaced, choose a method for the soil map among the advanced parameters.

Read the report before you use the map: it opens with a verdict on whether to trust it, and lists every choice made.</source>
  <translation>Use isto para mapear um atributo, ou para estimá-lo em pontos e em polígonos, com o erro de cada estimativa. Para uma planilha de laboratório inteira, use 'Mapear todos os atributos e talhões'.

Escolha as amostras e o campo, e execute. Transformação, tendência, anisotropia e variograma são escolhidos pelas evidências, a menos que você informe um arquivo de modelo ou uma fórmula.

A média de um polígono-alvo é uma verdadeira estimativa de bloco. Sua variância é muito menor que a média de um mapa de variância, porque os erros dentro do polígono se compensam.

Com uma data ou ano, nos parâmetros avançados, levantamentos repetidos dão um mapa para cada época e um mapa da variação.

As unidades de um mapa de solos são uma covariável. Se seus limites podem ser graduais ou estar deslocados, escolha um método para o mapa de solos nos parâmetros avançados.

Leia o relatório antes de usar o mapa: ele começa com um parecer sobre a confiança no mapa e lista cada escolha feita.</translation>
</message>
<message>
  <source>A soil map's method or membership is asked for, but there is no soil map.</source>
  <translation>Foi pedido um método ou a pertinência de um mapa de solos, mas não há mapa de solos.</translation>
</message>
<message>
  <source>Choose one, or leave those empty.</source>
  <translation>Escolha um, ou deixe-os vazios.</translation>
</message>
<message>
  <source>A soil map's boundaries cannot be used with repeated surveys.</source>
  <translation>Os limites de um mapa de solos não podem ser usados com levantamentos repetidos.</translation>
</message>
<message>
  <source>Leave its method empty: its units are then a covariate.</source>
  <translation>Deixe o método vazio: suas unidades passam a ser uma covariável.</translation>
</message>
<message>
  <source>Krige at points or over polygons</source>
  <translation>Krigar em pontos ou polígonos</translation>
</message>
<message>
  <source>Use this for estimates at given points, or means over polygons such as fields or parcels, with variances and confidence limits. 'Krige' does the same with its targets.</source>
  <translation>Use isto para estimativas em pontos dados, ou médias em polígonos como talhões ou glebas, com variâncias e limites de confiança. 'Krigar' faz o mesmo com seus alvos.</translation>
</message>
<message>
  <source>Compare interpolators</source>
  <translation>Comparar interpoladores</translation>
</message>
<message>
  <source>Use this to learn whether kriging beats simpler interpolators on the same held-out samples, and to map the one you pick. 'Cross-validate' does the same when it is asked to compare.</source>
  <translation>Use isto para saber se a krigagem supera interpoladores mais simples nas mesmas amostras retidas, e para mapear o que você escolher. 'Fazer validação cruzada' faz o mesmo quando se pede a comparação.</translation>
</message>
<message>
  <source>{field} interpolators</source>
  <translation>Interpoladores de {field}</translation>
</message>
<message>
  <source>Method to map</source>
  <translation>Método a mapear</translation>
</message>
<message>
  <source>Used only if the output 'Estimate' is asked for.</source>
  <translation>Usado só se a saída 'Estimativa' for pedida.</translation>
</message>
<message>
  <source>The best</source>
  <translation>O melhor</translation>
</message>
<message>
  <source>Ranking</source>
  <translation>Classificação</translation>
</message>
<message>
  <source>A table of the methods by ascending RMSE.</source>
  <translation>Uma tabela dos métodos em ordem crescente de RMSE.</translation>
</message>
<message>
  <source>The map of the chosen method.</source>
  <translation>O mapa do método escolhido.</translation>
</message>
<message>
  <source>Best method</source>
  <translation>Melhor método</translation>
</message>
<message>
  <source>Validating</source>
  <translation>Validando</translation>
</message>
<message>
  <source>Mapped: {method}.</source>
  <translation>Mapeado: {method}.</translation>
</message>
<message>
  <source>Root mean squared error (RMSE)</source>
  <translation>Raiz do erro quadrático médio (RMSE)</translation>
</message>
<message>
  <source>Interpolators compared: {scheme}</source>
  <translation>Interpoladores comparados: {scheme}</translation>
</message>
<message>
  <source>Grey methods are clearly worse than the best; blue ones are within chance of it.</source>
  <translation>Os métodos em cinza são claramente piores que o melhor; os azuis diferem dele só dentro do acaso.</translation>
</message>
<message>
  <source>Clearly worse than the best</source>
  <translation>Claramente pior que o melhor</translation>
</message>
<message>
  <source>Inverse distance weighs the 12 nearest samples by 1/d². The spline is smoothed by generalised cross-validation. Outside its triangles, triangulation takes the nearest sample.</source>
  <translation>O inverso da distância pondera as 12 amostras mais próximas por 1/d². A spline é suavizada por validação cruzada generalizada. Fora de seus triângulos, a triangulação usa a amostra mais próxima.</translation>
</message>
<message>
  <source>'{method}' is the model that the algorithm 'Krige' would use.</source>
  <translation>'{method}' é o modelo que o algoritmo 'Krigar' usaria.</translation>
</message>
<message>
  <source>Map</source>
  <translation>Mapa</translation>
</message>
<message>
  <source>Cross-validate</source>
  <translation>Fazer validação cruzada</translation>
</message>
<message>
  <source>Use this to test a kriging model by predicting samples that it has not seen, and to compare it with simpler interpolators. 'Krige' validates its own map too.

The mean error should be near 0 and the mean squared error small. The mean squared deviation ratio (MSDR) should be near 1: then the kriging variances describe the real errors. The variogram is fitted once, to all the samples; the effects of covariates are learnt anew in each random or spatial fold.

In the comparison, above 160 sites, leave one out gives way to random folds or, for tracks and clusters, to folds at the map's distances.</source>
  <translation>Use isto para testar um modelo de krigagem predizendo amostras que ele não viu, e para compará-lo com interpoladores mais simples. 'Krigar' também valida o próprio mapa.

O erro médio deve ser próximo de 0, e o erro quadrático médio, pequeno. A razão média dos desvios quadráticos (MSDR) deve ser próxima de 1: então as variâncias de krigagem descrevem os erros reais. O variograma é ajustado uma vez, a todas as amostras; os efeitos das covariáveis são reaprendidos em cada partição aleatória ou espacial.

Na comparação, acima de 160 locais, deixar uma de fora dá lugar a partições aleatórias ou, em trajetos e agrupamentos, a partições nas distâncias do mapa.</translation>
</message>
<message>
  <source>Compare with simpler interpolators</source>
  <translation>Comparar com interpoladores mais simples</translation>
</message>
<message>
  <source>Ranks them and kriging on the same held-out samples. They give no variances.</source>
  <translation>Ordena-os, com a krigagem, nas mesmas amostras retidas. Eles não dão variâncias.</translation>
</message>
<message>
  <source>Residuals</source>
  <translation>Resíduos</translation>
</message>
<message>
  <source>Each site with its observed and predicted value, error (observed − predicted), variance, limits and standardised error.</source>
  <translation>Cada local com seus valores observado e predito, erro (observado − predito), variância, limites e erro padronizado.</translation>
</message>
<message>
  <source>Median squared deviation ratio</source>
  <translation>Razão mediana dos desvios quadráticos</translation>
</message>
<message>
  <source>Samples within their limits (%)</source>
  <translation>Amostras dentro de seus limites (%)</translation>
</message>
<message>
  <source>Widen the search radius or lower the minimum number of neighbours.</source>
  <translation>Aumente o raio de busca ou reduza o número mínimo de vizinhos.</translation>
</message>
<message>
  <source>{field}: validation</source>
  <translation>{field}: validação</translation>
</message>
<message>
  <source>Error over its standard deviation</source>
  <translation>Erro sobre seu desvio padrão</translation>
</message>
<message>
  <source>Red samples are higher than predicted, blue ones lower. They should mix at random.</source>
  <translation>As amostras vermelhas são maiores que o predito, e as azuis, menores. Devem se misturar ao acaso.</translation>
</message>
<message>
  <source>{field} residuals</source>
  <translation>Resíduos de {field}</translation>
</message>
<message>
  <source>{field}: a first look</source>
  <translation>{field}: um primeiro olhar</translation>
</message>
<message>
  <source>Advice</source>
  <translation>Recomendações</translation>
</message>
<message>
  <source>Source</source>
  <translation>Fonte</translation>
</message>
<message>
  <source>Between classes</source>
  <translation>Entre classes</translation>
</message>
<message>
  <source>Within classes</source>
  <translation>Dentro das classes</translation>
</message>
<message>
  <source>The intraclass correlation is {correlation}: that share of the variance lies between the classes. The F test ({chance}) takes the samples as independent, so it is optimistic.</source>
  <translation>A correlação intraclasse é {correlation}: essa fração da variância está entre as classes. O teste F ({chance}) toma as amostras como independentes, por isso é otimista.</translation>
</message>
<message>
  <source>Histogram, box plot and normal plot. Normal values follow the straight line.</source>
  <translation>Histograma, diagrama de caixa e gráfico de probabilidade normal. Valores normais seguem a reta.</translation>
</message>
<message>
  <source>Statistic</source>
  <translation>Estatística</translation>
</message>
<message>
  <source>Distance to the nearest site</source>
  <translation>Distância ao local mais próximo</translation>
</message>
<message>
  <source>Easting</source>
  <translation>Leste</translation>
</message>
<message>
  <source>Northing</source>
  <translation>Norte</translation>
</message>
<message>
  <source>Spacing and trend</source>
  <translation>Espaçamento e tendência</translation>
</message>
<message>
  <source>The samples, with outliers ringed, and their spacing.</source>
  <translation>As amostras, com os valores atípicos circulados, e seu espaçamento.</translation>
</message>
<message>
  <source>The values against each coordinate, with a quadratic curve.</source>
  <translation>Os valores contra cada coordenada, com uma curva quadrática.</translation>
</message>
<message>
  <source>Outliers</source>
  <translation>Valores atípicos</translation>
</message>
<message>
  <source>There are none.</source>
  <translation>Não há nenhum.</translation>
</message>
<message>
  <source>Feature id</source>
  <translation>Id da feição</translation>
</message>
<message>
  <source>Value</source>
  <translation>Valor</translation>
</message>
<message>
  <source>Predicted</source>
  <translation>Predito</translation>
</message>
<message>
  <source>Correct or remove an outlier that is a mistake or belongs to another population. If it is genuine, keep it and fit the model with a robust estimator.</source>
  <translation>Corrija ou remova um valor atípico que seja engano ou pertença a outra população. Se for genuíno, mantenha-o e ajuste o modelo com um estimador robusto.</translation>
</message>
<message>
  <source>Explore the samples</source>
  <translation>Explorar as amostras</translation>
</message>
<message>
  <source>Use this before any kriging, to see the samples' distribution, outliers and spacing, and whether they call for a transform or a trend. For their spatial structure, use 'Experimental variogram'.

A global outlier lies far out in the distribution. A spatial outlier is far from what its neighbours predict. With a class field, the report adds an analysis of variance.

For a sensor or a yield monitor, 'Clean yield or sensor readings' makes the cleaned points too, and lets you set its rules.</source>
  <translation>Use antes de qualquer krigagem, para ver a distribuição, os valores atípicos e o espaçamento das amostras, e se elas pedem transformação ou tendência. Para a estrutura espacial, use 'Variograma experimental'.

Um atípico global fica muito afastado na distribuição. Um atípico espacial está longe do que seus vizinhos preveem. Com um campo de classes, o relatório inclui uma análise de variância.

Para um sensor ou monitor de colheita, 'Filtrar leituras de produtividade ou de sensor' também gera os pontos filtrados, e permite definir as regras.</translation>
</message>
<message>
  <source>Soil classes, land uses or the like, to see how much of the variation they explain.</source>
  <translation>Classes de solo, usos da terra ou semelhantes, para ver quanto da variação explicam.</translation>
</message>
<message>
  <source>The outliers, with their kind: global, spatial or both.</source>
  <translation>Os valores atípicos, com seu tipo: global, spatial ou both.</translation>
</message>
<message>
  <source>Class field</source>
  <translation>Campo de classes</translation>
</message>
<message>
  <source>For a sensor or a yield monitor: the readings that stay, with all their fields.</source>
  <translation>Para um sensor ou monitor de colheita: as leituras que ficam, com todos os seus campos.</translation>
</message>
<message>
  <source>Median distance to the nearest site</source>
  <translation>Distância mediana ao local mais próximo</translation>
</message>
<message>
  <source>Intraclass correlation</source>
  <translation>Correlação intraclasse</translation>
</message>
<message>
  <source>Both</source>
  <translation>Ambos</translation>
</message>
<message>
  <source>{field} outliers</source>
  <translation>Valores atípicos de {field}</translation>
</message>
<message>
  <source>Fit a variogram model</source>
  <translation>Ajustar um modelo de variograma</translation>
</message>
<message>
  <source>Use this to see how the differences between samples grow with distance, to rank variogram models, and to save the best for other runs or for planning a survey. For a map you need not: 'Krige' fits its own.

No starting values are needed. With a trend or covariates, REML estimates the drift and the variogram together, and the report gives the coefficients with their standard errors.

The report also sets the four estimators side by side, and shows the directions, the variogram map and the cloud. Each can be put out, on the model's scale or for indicators.</source>
  <translation>Use isto para ver como as diferenças entre amostras crescem com a distância, para ordenar modelos de variograma e para salvar o melhor para outras execuções ou para planejar um levantamento. Para um mapa não é preciso: 'Krigar' ajusta o seu.

Não são necessários valores iniciais. Com tendência ou covariáveis, o REML estima a deriva e o variograma juntos, e o relatório dá os coeficientes com seus erros-padrão.

O relatório também põe os quatro estimadores lado a lado e mostra as direções, o mapa variográfico e a nuvem. Cada um pode ser gravado, na escala do modelo ou para indicadores.</translation>
</message>
<message>
  <source>Block size</source>
  <translation>Tamanho do bloco</translation>
</message>
<message>
  <source>Also give the variogram and the variance of means over squares of this side.</source>
  <translation>Dá também o variograma e a variância das médias em quadrados com este lado.</translation>
</message>
<message>
  <source>Region</source>
  <translation>Região</translation>
</message>
<message>
  <source>The region of the dispersion variance. Empty: the samples' convex hull.</source>
  <translation>A região da variância de dispersão. Vazio: o fecho convexo das amostras.</translation>
</message>
<message>
  <source>Candidate models</source>
  <translation>Modelos candidatos</translation>
</message>
<message>
  <source>A table of the candidates by ascending AIC, with their cross-validation.</source>
  <translation>Uma tabela dos candidatos em ordem crescente de AIC, com sua validação cruzada.</translation>
</message>
<message>
  <source>Dispersion variance in the region</source>
  <translation>Variância de dispersão na região</translation>
</message>
<message>
  <source>{field} candidate models</source>
  <translation>Modelos candidatos de {field}</translation>
</message>
<message>
  <source>{field}: variogram model</source>
  <translation>{field}: modelo de variograma</translation>
</message>
<message>
  <source>Candidates</source>
  <translation>Candidatos</translation>
</message>
<message>
  <source>The candidates with the lowest AIC, averaged over all directions.</source>
  <translation>Os candidatos de menor AIC, na média de todas as direções.</translation>
</message>
<message>
  <source>Variogram explained (%)</source>
  <translation>Variograma explicado (%)</translation>
</message>
<message>
  <source>The weighted residual sum of squares (RSS) and the share explained refer to the experimental variogram; MSE and MSDR to leave-one-out cross-validation.</source>
  <translation>A soma ponderada dos quadrados dos resíduos (RSS) e a fração explicada referem-se ao variograma experimental; MSE e MSDR, à validação cruzada deixando uma de fora.</translation>
</message>
<message>
  <source>The lowest AIC does not outweigh the prior odds against that shape.</source>
  <translation>O menor AIC não supera as chances a priori contra essa forma.</translation>
</message>
<message>
  <source>The chosen model is then refitted, so its final parameters can differ.</source>
  <translation>O modelo escolhido é depois reajustado, e seus parâmetros finais podem diferir.</translation>
</message>
<message>
  <source>Change of support for {variable}</source>
  <translation>Mudança de suporte para {variable}</translation>
</message>
<message>
  <source>Dispersion variance of points in the region</source>
  <translation>Variância de dispersão de pontos na região</translation>
</message>
<message>
  <source>Variance of points within a block</source>
  <translation>Variância de pontos dentro de um bloco</translation>
</message>
<message>
  <source>Dispersion variance of blocks in the region</source>
  <translation>Variância de dispersão de blocos na região</translation>
</message>
<message>
  <source>Points</source>
  <translation>Pontos</translation>
</message>
<message>
  <source>Blocks of side {size}</source>
  <translation>Blocos de lado {size}</translation>
</message>
<message>
  <source>The model, and the same regularised to blocks, from west to east.</source>
  <translation>O modelo, e o mesmo regularizado para blocos, de oeste para leste.</translation>
</message>
<message>
  <source>Blocks</source>
  <translation>Blocos</translation>
</message>
<message>
  <source>Cross-validation</source>
  <translation>Validação cruzada</translation>
</message>
<message>
  <source>Leave one out tests prediction at the samples' own spacing. For tracks, clusters and close pairs that is optimistic: test at the map's distances, as 'Krige' does. Spatial blocks test prediction across wide gaps.</source>
  <translation>Deixar uma de fora testa a predição no espaçamento das próprias amostras. Em trajetos, agrupamentos e pares próximos isso é otimista: teste nas distâncias do mapa, como faz 'Krigar'. Blocos espaciais testam a predição através de grandes lacunas.</translation>
</message>
<message>
  <source>Leave one out</source>
  <translation>Deixar uma de fora</translation>
</message>
<message>
  <source>Random folds (k-fold)</source>
  <translation>Partições aleatórias (k-fold)</translation>
</message>
<message>
  <source>Spatial blocks</source>
  <translation>Blocos espaciais</translation>
</message>
<message>
  <source>At the map's distances</source>
  <translation>Às distâncias do mapa</translation>
</message>
<message>
  <source>Number of folds</source>
  <translation>Número de partições</translation>
</message>
<message>
  <source>For random folds and spatial blocks.</source>
  <translation>Para partições aleatórias e blocos espaciais.</translation>
</message>
<message>
  <source>Side of the spatial blocks</source>
  <translation>Lado dos blocos espaciais</translation>
</message>
<message>
  <source>Empty: a size that gives each fold about three blocks.</source>
  <translation>Vazio: um tamanho que dê cerca de três blocos a cada partição.</translation>
</message>
<message>
  <source>Read a laboratory sheet</source>
  <translation>Ler planilha de laboratório</translation>
</message>
<message>
  <source>Use this to turn a CSV, XLSX or ODS file into a point layer: to see the samples on the map, or when QGIS shows a sheet with the wrong headers. For its maps, give the sheet straight to 'Map all properties and parcels'.

It finds the header below any title, the units, and the coordinates by their names. It reads decimal commas, degrees with minutes and seconds, and a GPS logger's 5059.1841N, and leaves out totals and remarks. The log lists each of these choices.

For coordinates in metres or feet, give their CRS: it is never guessed.</source>
  <translation>Use para transformar um arquivo CSV, XLSX ou ODS em uma camada de pontos: para ver as amostras no mapa, ou quando o QGIS mostra a planilha com cabeçalhos errados. Para obter os mapas, passe a planilha direto a 'Mapear todos os atributos e talhões'.

Encontra o cabeçalho abaixo de qualquer título, as unidades e, pelos nomes, as coordenadas. Lê vírgulas decimais, graus com minutos e segundos e o 5059.1841N de um registrador GPS, e deixa de fora totais e observações. O log lista cada uma dessas escolhas.

Para coordenadas em metros ou pés, informe o SRC: ele nunca é adivinhado.</translation>
</message>
<message>
  <source>Sheets</source>
  <translation>Planilhas</translation>
</message>
<message>
  <source>All files</source>
  <translation>Todos os arquivos</translation>
</message>
<message>
  <source>A table with a row for each sample.</source>
  <translation>Uma tabela com uma linha por amostra.</translation>
</message>
<message>
  <source>Sheet</source>
  <translation>Aba</translation>
</message>
<message>
  <source>Its name or number in a workbook. Empty: the first with coordinates.</source>
  <translation>Seu nome ou número na pasta de trabalho. Vazio: a primeira com coordenadas.</translation>
</message>
<message>
  <source>Encoding</source>
  <translation>Codificação</translation>
</message>
<message>
  <source>Such as cp1250 or gbk. Empty: Unicode, or else Western European.</source>
  <translation>Como cp1250 ou gbk. Vazio: Unicode ou, senão, europeia ocidental.</translation>
</message>
<message>
  <source>A point for each row, with every column. Units are in the fields' aliases.</source>
  <translation>Um ponto para cada linha, com todas as colunas. As unidades ficam nos apelidos dos campos.</translation>
</message>
<message>
  <source>Rows read</source>
  <translation>Linhas lidas</translation>
</message>
<message>
  <source>Units: {units}.</source>
  <translation>Unidades: {units}.</translation>
</message>
<message>
  <source>Analyse a transect</source>
  <translation>Analisar um transecto</translation>
</message>
<message>
  <source>Use this for samples along one or several lines: it describes their variation, and kriges along them. For samples spread over an area, use 'Experimental variogram' or 'Krige'.

The report shows the profile, the variogram with its models, the correlogram, the power spectrum with its peak wavelength, the fractal dimension and any local drift. Gaps and uneven spacing are allowed.</source>
  <translation>Use para amostras ao longo de uma ou várias linhas: descreve sua variação e kriga ao longo delas. Para amostras espalhadas por uma área, use 'Variograma experimental' ou 'Krigar'.

O relatório mostra o perfil, o variograma com seus modelos, o correlograma, o espectro de potência com o comprimento de onda do pico, a dimensão fractal e a deriva local, se houver. Lacunas e espaçamento irregular são aceitos.</translation>
</message>
<message>
  <source>A point layer, or a table with columns of coordinates.</source>
  <translation>Uma camada de pontos, ou uma tabela com colunas de coordenadas.</translation>
</message>
<message>
  <source>Taken off each line first. Automatic means none.</source>
  <translation>Retirada antes de cada linha. Automático significa nenhuma.</translation>
</message>
<message>
  <source>Lag windows of the spectrum</source>
  <translation>Janelas de defasagem do espectro</translation>
</message>
<message>
  <source>In sampling intervals, such as 10 25 40 60. The widest gives the peak.</source>
  <translation>Em intervalos de amostragem, como 10 25 40 60. A mais larga dá o pico.</translation>
</message>
<message>
  <source>Windows of the drift</source>
  <translation>Janelas da deriva</translation>
</message>
<message>
  <source>Numbers of samples for the structural analysis. Empty: 5 9 17.</source>
  <translation>Números de amostras para a análise estrutural. Vazio: 5 9 17.</translation>
</message>
<message>
  <source>Greatest lag for the fractal dimension</source>
  <translation>Distância máxima para a dimensão fractal</translation>
</message>
<message>
  <source>Empty: six lags, or fewer if the variogram turns down before.</source>
  <translation>Vazio: seis classes, ou menos se o variograma cair antes.</translation>
</message>
<message>
  <source>Step between estimates</source>
  <translation>Passo entre estimativas</translation>
</message>
<message>
  <source>Empty: about a quarter of the sampling interval.</source>
  <translation>Vazio: cerca de um quarto do intervalo de amostragem.</translation>
</message>
<message>
  <source>Points along the lines, with distance, estimate, variance, lower and upper.</source>
  <translation>Pontos ao longo das linhas, com distance, estimate, variance, lower e upper.</translation>
</message>
<message>
  <source>Semivariances by lag, with the model's.</source>
  <translation>Semivariâncias por distância, com as do modelo.</translation>
</message>
<message>
  <source>Correlogram</source>
  <translation>Correlograma</translation>
</message>
<message>
  <source>Autocorrelations by lag.</source>
  <translation>Autocorrelações por distância.</translation>
</message>
<message>
  <source>Spectrum</source>
  <translation>Espectro</translation>
</message>
<message>
  <source>Spectral densities by window and frequency.</source>
  <translation>Densidades espectrais por janela e frequência.</translation>
</message>
<message>
  <source>Structural analysis</source>
  <translation>Análise estrutural</translation>
</message>
<message>
  <source>Semivariances of residuals from drift.</source>
  <translation>Semivariâncias dos resíduos da deriva.</translation>
</message>
<message>
  <source>Sampling interval</source>
  <translation>Intervalo de amostragem</translation>
</message>
<message>
  <source>Peak wavelength</source>
  <translation>Comprimento de onda do pico</translation>
</message>
<message>
  <source>Fractal dimension</source>
  <translation>Dimensão fractal</translation>
</message>
<message>
  <source>Analysing the transect</source>
  <translation>Analisando o transecto</translation>
</message>
<message>
  <source>Lines</source>
  <translation>Linhas</translation>
</message>
<message>
  <source>Each sample is placed on the nearest. Empty: the points' own alignment is used.</source>
  <translation>Cada amostra é posta na mais próxima. Vazio: usa-se o alinhamento dos próprios pontos.</translation>
</message>
<message>
  <source>Distance field</source>
  <translation>Campo de distância</translation>
</message>
<message>
  <source>In place of lines: each sample's distance along its line, in the working unit.</source>
  <translation>Em vez de linhas: a distância de cada amostra ao longo de sua linha, na unidade de trabalho.</translation>
</message>
<message>
  <source>Field that names the line</source>
  <translation>Campo que identifica a linha</translation>
</message>
<message>
  <source>Tells several transects apart, where no line layer does.</source>
  <translation>Distingue vários transectos, quando não há camada de linhas que o faça.</translation>
</message>
<message>
  <source>Greatest distance from a line</source>
  <translation>Distância máxima até uma linha</translation>
</message>
<message>
  <source>Samples farther off are dropped. Empty: two spacings, or 1 % of the length.</source>
  <translation>Amostras mais afastadas são descartadas. Vazio: dois espaçamentos, ou 1 % do comprimento.</translation>
</message>
<message>
  <source>Distances are those of the field '{field}'.</source>
  <translation>As distâncias são as do campo '{field}'.</translation>
</message>
<message>
  <source>Transect of {field}</source>
  <translation>Transecto de {field}</translation>
</message>
<message>
  <source>The samples, estimates and {level} % prediction intervals, on {count} lines.</source>
  <translation>As amostras, as estimativas e os intervalos de predição de {level} %, em {count} linhas.</translation>
</message>
<message>
  <source>The samples, estimates and {level} % prediction intervals.</source>
  <translation>As amostras, as estimativas e os intervalos de predição de {level} %.</translation>
</message>
<message>
  <source>Distance</source>
  <translation>Distância</translation>
</message>
<message>
  <source>Line {name}</source>
  <translation>Linha {name}</translation>
</message>
<message>
  <source>Left: the variogram with its model. Right: on logarithmic axes its first slope m gives the fractal dimension D = 2 − m/2: 1 for a smooth line, 1.5 for Brownian motion and 2 for pure noise.</source>
  <translation>À esquerda: o variograma com seu modelo. À direita: em eixos logarítmicos, sua inclinação inicial m dá a dimensão fractal D = 2 − m/2: 1 para uma linha suave, 1.5 para o movimento browniano e 2 para ruído puro.</translation>
</message>
<message>
  <source>AIC above the least</source>
  <translation>AIC acima do menor</translation>
</message>
<message>
  <source>Correlogram and spectrum</source>
  <translation>Correlograma e espectro</translation>
</message>
<message>
  <source>Autocorrelation</source>
  <translation>Autocorrelação</translation>
</message>
<message>
  <source>{count} lags</source>
  <translation>{count} defasagens</translation>
</message>
<message>
  <source>95 % critical value</source>
  <translation>Valor crítico a 95 %</translation>
</message>
<message>
  <source>Frequency (cycles a sampling interval)</source>
  <translation>Frequência (ciclos por intervalo de amostragem)</translation>
</message>
<message>
  <source>Spectral density</source>
  <translation>Densidade espectral</translation>
</message>
<message>
  <source>Left: independent values would mostly stay within the grey band. Right: the spectrum through Bartlett windows. A wider one shows more detail, and more noise.</source>
  <translation>À esquerda: valores independentes ficariam quase sempre na faixa cinza. À direita: o espectro por janelas de Bartlett. Uma mais larga mostra mais detalhe, e mais ruído.</translation>
</message>
<message>
  <source>Window (lags)</source>
  <translation>Janela (defasagens)</translation>
</message>
<message>
  <source>Frequency</source>
  <translation>Frequência</translation>
</message>
<message>
  <source>Height over the background</source>
  <translation>Altura sobre o fundo</translation>
</message>
<message>
  <source>No unbroken stretch is as long as a window of the drift.</source>
  <translation>Nenhum trecho contínuo é tão longo quanto uma janela da deriva.</translation>
</message>
<message>
  <source>Constant drift</source>
  <translation>Deriva constante</translation>
</message>
<message>
  <source>Linear drift</source>
  <translation>Deriva linear</translation>
</message>
<message>
  <source>Quadratic drift</source>
  <translation>Deriva quadrática</translation>
</message>
<message>
  <source>{count} samples</source>
  <translation>{count} amostras</translation>
</message>
<message>
  <source>Widest good match: {drift}, in windows of {terms} samples, with linear({slope}).</source>
  <translation>Bom ajuste mais amplo: {drift}, em janelas de {terms} amostras, com linear({slope}).</translation>
</message>
<message>
  <source>No sign of local drift: none both lowers and straightens the variogram.</source>
  <translation>Sem sinal de deriva local: nenhuma ao mesmo tempo abaixa e endireita o variograma.</translation>
</message>
<message>
  <source>Semivariances of the residuals from a drift in moving windows, with Olea's correction for bias. Where they follow their line, that drift and a linear variogram describe the soil. The method assumes no nugget.</source>
  <translation>Semivariâncias dos resíduos de uma deriva em janelas móveis, com a correção de viés de Olea. Onde seguem sua reta, essa deriva e um variograma linear descrevem o solo. O método supõe que não há efeito pepita.</translation>
</message>
<message>
  <source>Drift</source>
  <translation>Deriva</translation>
</message>
<message>
  <source>Slope</source>
  <translation>Inclinação</translation>
</message>
<message>
  <source>Mismatch (%)</source>
  <translation>Desajuste (%)</translation>
</message>
<message>
  <source>Experimental variogram</source>
  <translation>Variograma experimental</translation>
</message>
<message>
  <source>Use this to see how the differences between samples grow with distance, before any model. 'Fit a variogram model' gives the same outputs, and a model too.

Here an automatic transform or trend means none.</source>
  <translation>Use isto para ver como as diferenças entre amostras crescem com a distância, antes de qualquer modelo. 'Ajustar um modelo de variograma' dá as mesmas saídas, e também um modelo.

Aqui, transformação ou tendência automática significa nenhuma.</translation>
</message>
<message>
  <source>{field} variogram</source>
  <translation>Variograma de {field}</translation>
</message>
<message>
  <source>Directions</source>
  <translation>Direções</translation>
</message>
<message>
  <source>Azimuths in degrees clockwise from north, such as 0 45 90 135. Empty: all together.</source>
  <translation>Azimutes em graus, no sentido horário a partir do norte, como 0 45 90 135. Vazio: todas juntas.</translation>
</message>
<message>
  <source>Angular tolerance</source>
  <translation>Tolerância angular</translation>
</message>
<message>
  <source>Degrees to either side of each direction.</source>
  <translation>Graus para cada lado de cada direção.</translation>
</message>
<message>
  <source>Bandwidth</source>
  <translation>Largura de banda</translation>
</message>
<message>
  <source>The greatest distance to either side of a direction. Empty: no limit.</source>
  <translation>A maior distância para cada lado de uma direção. Vazio: sem limite.</translation>
</message>
<message>
  <source>Indicator thresholds</source>
  <translation>Limiares das indicatrizes</translation>
</message>
<message>
  <source>Numbers parted by spaces: gives the variograms of exceeding each of them.</source>
  <translation>Números separados por espaços: dá os variogramas da excedência de cada um.</translation>
</message>
<message>
  <source>Add a column for each estimator</source>
  <translation>Acrescentar uma coluna por estimador</translation>
</message>
<message>
  <source>Sets the four estimators side by side in the table. Slower.</source>
  <translation>Põe os quatro estimadores lado a lado na tabela. Mais lento.</translation>
</message>
<message>
  <source>Most samples to pair</source>
  <translation>Máximo de amostras a parear</translation>
</message>
<message>
  <source>A larger survey is subsampled, and the log says so. 0 means no limit.</source>
  <translation>Um levantamento maior é subamostrado, e o log o informa. 0 significa sem limite.</translation>
</message>
<message>
  <source>A table with the mean lag, the semivariance and the pairs of each class.</source>
  <translation>Uma tabela com a distância média, a semivariância e os pares de cada classe.</translation>
</message>
<message>
  <source>Variogram map</source>
  <translation>Mapa variográfico</translation>
</message>
<message>
  <source>Semivariance by the east and north parts of the lag.</source>
  <translation>Semivariância pelas componentes leste e norte da distância.</translation>
</message>
<message>
  <source>Variogram cloud</source>
  <translation>Nuvem variográfica</translation>
</message>
<message>
  <source>A table of up to 20,000 pairs, with their feature ids.</source>
  <translation>Uma tabela de até 20.000 pares, com os ids das feições.</translation>
</message>
<message>
  <source>{field} variogram map</source>
  <translation>Mapa variográfico de {field}</translation>
</message>
<message>
  <source>{field} variogram cloud</source>
  <translation>Nuvem variográfica de {field}</translation>
</message>
<message>
  <source>'{name}' lists more than {limit} numbers.</source>
  <translation>'{name}' lista mais de {limit} números.</translation>
</message>
<message>
  <source>Give fewer.</source>
  <translation>Informe menos.</translation>
</message>
<message>
  <source>Estimator: {estimator}. The dashed line is the variance of the samples.</source>
  <translation>Estimador: {estimator}. A linha tracejada é a variância das amostras.</translation>
</message>
<message>
  <source>Pairs</source>
  <translation>Pares</translation>
</message>
<message>
  <source>Azimuth (°)</source>
  <translation>Azimute (°)</translation>
</message>
<message>
  <source>Estimators and directions</source>
  <translation>Estimadores e direções</translation>
</message>
<message>
  <source>Left: Matheron's estimate well above the robust ones points to outliers or a skewed distribution. Right: directions that part from short lags on point to anisotropy.</source>
  <translation>À esquerda: a estimativa de Matheron bem acima das robustas indica valores atípicos ou distribuição assimétrica. À direita: direções que se separam desde as distâncias curtas indicam anisotropia.</translation>
</message>
<message>
  <source>Left: the variogram map; a stretched dark centre shows the direction of greatest continuity. Right: the cloud; high points at short lags are unlike close neighbours.</source>
  <translation>À esquerda: o mapa variográfico; um centro escuro alongado mostra a direção de maior continuidade. À direita: a nuvem; pontos altos a curta distância são vizinhos próximos muito diferentes.</translation>
</message>
<message>
  <source>Disjunctive kriging</source>
  <translation>Krigagem disjuntiva</translation>
</message>
<message>
  <source>Use this to map a property, its error and the probability of exceeding each threshold, at points or for the means of blocks and polygons. It is a method of 'Map probabilities'.

One variogram, that of the normal scores, serves all thresholds. The samples must represent the area fairly.

The probabilities are calibrated by cross-validation, and the report shows whether they come true.</source>
  <translation>Use isto para mapear um atributo, seu erro e a probabilidade de exceder cada limiar, em pontos ou para as médias de blocos e polígonos. É um método de 'Mapear probabilidades'.

Um só variograma, o dos escores normais, serve a todos os limiares. As amostras devem representar bem a área.

As probabilidades são calibradas por validação cruzada, e o relatório mostra se elas se confirmam.</translation>
</message>
<message>
  <source>For disjunctive kriging: what makes the values normal; a formula is the variogram on that scale. Automatic is the normal score, which suits any distribution, or a model file's own.</source>
  <translation>Para a krigagem disjuntiva: o que torna os valores normais; uma fórmula é o variograma nessa escala. Automática é o escore normal, que serve a qualquer distribuição, ou a do arquivo de modelo.</translation>
</message>
<message>
  <source>For disjunctive kriging: the mean of the field, in its own units. Normal scores do not use it.</source>
  <translation>Para a krigagem disjuntiva: a média do campo, em suas unidades. Os escores normais não a usam.</translation>
</message>
<message>
  <source>The most samples behind each estimate; 0 for all. Empty: 24 for disjunctive kriging, and as in 'Krige' for indicators.</source>
  <translation>O máximo de amostras por estimativa; 0 para todas. Vazio: 24 na krigagem disjuntiva, e como em 'Krigar' para indicadores.</translation>
</message>
<message>
  <source>For a polygon, the probability is that of its mean exceeding the threshold, not the share of its area that does.</source>
  <translation>Em um polígono, a probabilidade é a de sua média exceder o limiar, não a fração de sua área que o excede.</translation>
</message>
<message>
  <source>{field}: disjunctive kriging</source>
  <translation>{field}: krigagem disjuntiva</translation>
</message>
<message>
  <source>The model's total sill was brought to 1, the variance of normal scores, wherever the experimental variogram levels off.</source>
  <translation>O patamar total do modelo foi levado a 1, a variância dos escores normais, onde quer que o variograma experimental se estabilize.</translation>
</message>
<message>
  <source>Estimates, variances and probabilities were obtained by Gaussian disjunctive kriging with {order} Hermite polynomials, using {search}.</source>
  <translation>As estimativas, variâncias e probabilidades foram obtidas por krigagem disjuntiva gaussiana com {order} polinômios de Hermite, usando {search}.</translation>
</message>
<message>
  <source>They are those of blocks of side {size}, by the discrete Gaussian model.</source>
  <translation>Elas se referem a blocos de lado {size}, pelo modelo gaussiano discreto.</translation>
</message>
<message>
  <source>The means of polygons follow the discrete Gaussian model.</source>
  <translation>As médias dos polígonos seguem o modelo gaussiano discreto.</translation>
</message>
<message>
  <source>Map probabilities</source>
  <translation>Mapear probabilidades</translation>
</message>
<message>
  <source>Use this to map the probability of exceeding each threshold, or of each class of a categorical field, by indicator or disjunctive kriging. For how much land exceeds a limit, use 'Simulate'.

Indicator kriging gives each threshold or class a variogram of its own. It assumes no distribution, so outliers do no harm. Over a block or polygon it gives the expected share of the area.

Disjunctive kriging uses the values themselves, so it tells more of a well-behaved property, and maps the estimate and its error too. Over a block or polygon it gives the probability that the mean exceeds.

The probabilities are calibrated by cross-validation, and the report shows whether they come true.</source>
  <translation>Use isto para mapear a probabilidade de exceder cada limiar, ou de cada classe de um campo categórico, por krigagem indicatriz ou disjuntiva. Para saber quanta terra excede um limite, use 'Simular'.

A krigagem indicatriz dá a cada limiar ou classe um variograma próprio. Ela não supõe distribuição, de modo que valores discrepantes não a prejudicam. Em um bloco ou polígono, dá a fração esperada da área.

A krigagem disjuntiva usa os próprios valores; por isso diz mais sobre um atributo bem-comportado, e mapeia também a estimativa e seu erro. Em um bloco ou polígono, dá a probabilidade de a média exceder.

As probabilidades são calibradas por validação cruzada, e o relatório mostra se elas se confirmam.</translation>
</message>
<message>
  <source>In the units of the field, separated by spaces or semicolons. A value equal to a threshold does not exceed it. Empty: indicator kriging takes the values as classes.</source>
  <translation>Nas unidades do campo, separados por espaços ou ponto e vírgula. Um valor igual a um limiar não o excede. Vazio: a krigagem indicatriz toma os valores como classes.</translation>
</message>
<message>
  <source>A model saved here, which for indicators brings its thresholds; or that of one variable, whose variogram then serves every indicator.</source>
  <translation>Um modelo salvo aqui, que para indicadores traz seus limiares; ou o de uma só variável, cujo variograma serve então a todos os indicadores.</translation>
</message>
<message>
  <source>Such as nugget(0.1) + spherical(0.9, 900): one for all indicators, or one for each, separated by semicolons. For disjunctive kriging, that of the normal scores.</source>
  <translation>Por exemplo, nugget(0.1) + spherical(0.9, 900): uma para todos os indicadores, ou uma para cada, separadas por ponto e vírgula. Na krigagem disjuntiva, a dos escores normais.</translation>
</message>
<message>
  <source>For a polygon, the probability is the expected share of its area that exceeds the threshold or belongs to the class, not the probability that its mean does.</source>
  <translation>Em um polígono, a probabilidade é a fração esperada de sua área que excede o limiar ou pertence à classe, não a probabilidade de que sua média o faça.</translation>
</message>
<message>
  <source>Indicators suit classes and awkward distributions. Disjunctive kriging also gives the estimate, its variance and its limits.</source>
  <translation>Indicadores servem a classes e a distribuições difíceis. A krigagem disjuntiva dá também a estimativa, sua variância e seus limites.</translation>
</message>
<message>
  <source>Indicator kriging</source>
  <translation>Krigagem indicatriz</translation>
</message>
<message>
  <source>Likeliest class</source>
  <translation>Classe mais provável</translation>
</message>
<message>
  <source>For a categorical field: the number of the class's band in the probabilities.</source>
  <translation>Para um campo categórico: o número da banda da classe nas probabilidades.</translation>
</message>
<message>
  <source>Classes, in the order of the bands</source>
  <translation>Classes, na ordem das bandas</translation>
</message>
<message>
  <source>No threshold is given.</source>
  <translation>Nenhum limiar foi informado.</translation>
</message>
<message>
  <source>Give numbers, or leave them empty.</source>
  <translation>Informe números, ou deixe vazio.</translation>
</message>
<message>
  <source>Classes cannot use ERROR_FIELD.</source>
  <translation>Classes não podem usar ERROR_FIELD.</translation>
</message>
<message>
  <source>Give thresholds, or leave it out.</source>
  <translation>Informe limiares, ou deixe-o de fora.</translation>
</message>
<message>
  <source>Indicator kriging has no '{output}': choose disjunctive kriging for it.</source>
  <translation>A krigagem indicatriz não tem '{output}': escolha a krigagem disjuntiva para isso.</translation>
</message>
<message>
  <source>Without thresholds the values are taken as classes: {classes}.</source>
  <translation>Sem limiares, os valores são tomados como classes: {classes}.</translation>
</message>
<message>
  <source>{field} likeliest class</source>
  <translation>Classe mais provável de {field}</translation>
</message>
<message>
  <source>{field}: indicator kriging</source>
  <translation>{field}: krigagem indicatriz</translation>
</message>
<message>
  <source>The variable {field} was recorded at {count} sites. The indicators were estimated by {kriging} using {search}, with these variograms: {models}. The results were confined to 0 to 1 and {remedy}.</source>
  <translation>A variável {field} foi registrada em {count} locais. Os indicadores foram estimados por {kriging} usando {search}, com estes variogramas: {models}. Os resultados foram limitados a 0 a 1 e {remedy}.</translation>
</message>
<message>
  <source>put in order by averaging an upward and a downward correction</source>
  <translation>ordenados pela média de uma correção ascendente e uma descendente</translation>
</message>
<message>
  <source>scaled to sum to 1</source>
  <translation>reescalados para somar 1</translation>
</message>
<message>
  <source>The most probable class of each cell. Rare classes tend to cover too little here.</source>
  <translation>A classe mais provável de cada célula. Aqui as classes raras tendem a cobrir área de menos.</translation>
</message>
<message>
  <source>The variogram of each indicator, with its numbers of pairs, and its model.</source>
  <translation>O variograma de cada indicatriz, com seus números de pares, e seu modelo.</translation>
</message>
<message>
  <source>Normal quantile</source>
  <translation>Quantil normal</translation>
</message>
<message>
  <source>Anamorphosis</source>
  <translation>Anamorfose</translation>
</message>
<message>
  <source>Left: the samples against their normal scores, and the series of Hermite polynomials. Right: each sample against its estimate from the others.</source>
  <translation>À esquerda: as amostras contra seus escores normais, e a série de polinômios de Hermite. À direita: cada amostra contra sua estimativa pelas outras.</translation>
</message>
<message>
  <source>Mean error (ME), observed − predicted</source>
  <translation>Erro médio (ME), observado − predito</translation>
</message>
<message>
  <source>Mean squared deviation ratio (MSDR)</source>
  <translation>Razão média dos desvios quadráticos (MSDR)</translation>
</message>
<message>
  <source>That holds for points: the samples cannot test what is stated of blocks.</source>
  <translation>Isso vale para pontos: as amostras não podem testar o que se afirma dos blocos.</translation>
</message>
<message>
  <source>Number of Hermite polynomials</source>
  <translation>Número de polinômios de Hermite</translation>
</message>
<message>
  <source>For disjunctive kriging. More follow the distribution more closely.</source>
  <translation>Para a krigagem disjuntiva. Mais polinômios seguem a distribuição mais de perto.</translation>
</message>
<message>
  <source>Calibrate the probabilities</source>
  <translation>Calibrar as probabilidades</translation>
</message>
<message>
  <source>Adjusts the probabilities at points by how they came true in cross-validation. Automatic: unless a formula or a model file is given.</source>
  <translation>Ajusta as probabilidades em pontos conforme se confirmaram na validação cruzada. Automático: salvo se houver fórmula ou arquivo de modelo.</translation>
</message>
<message>
  <source>Off</source>
  <translation>Desligado</translation>
</message>
<message>
  <source>On</source>
  <translation>Ligado</translation>
</message>
<message>
  <source>Brier score</source>
  <translation>Escore de Brier</translation>
</message>
<message>
  <source>Mean gap between probability and frequency</source>
  <translation>Diferença média entre probabilidade e frequência</translation>
</message>
<message>
  <source>Cells with corrected order relations</source>
  <translation>Células com relações de ordem corrigidas</translation>
</message>
<message>
  <source>The probabilities are not calibrated: the samples can test points, not blocks.</source>
  <translation>As probabilidades não são calibradas: as amostras podem testar pontos, não blocos.</translation>
</message>
<message>
  <source>The probabilities were not calibrated.</source>
  <translation>As probabilidades não foram calibradas.</translation>
</message>
<message>
  <source>The probabilities were calibrated on their cross-validated values, by a slope on the logits and a shrinkage towards the overall frequency, and then made consistent again; each sample was validated with a calibration fitted to the others.</source>
  <translation>As probabilidades foram calibradas com seus valores de validação cruzada, por uma inclinação nos logitos e um encolhimento rumo à frequência geral, e depois tornadas coerentes de novo; cada amostra foi validada com uma calibração ajustada às demais.</translation>
</message>
<message>
  <source>Probabilities at the targets</source>
  <translation>Probabilidades nos alvos</translation>
</message>
<message>
  <source>The probability of each event.</source>
  <translation>A probabilidade de cada evento.</translation>
</message>
<message>
  <source>All events together</source>
  <translation>Todos os eventos juntos</translation>
</message>
<message>
  <source>Each event</source>
  <translation>Cada evento</translation>
</message>
<message>
  <source>Stated probability</source>
  <translation>Probabilidade indicada</translation>
</message>
<message>
  <source>Observed frequency</source>
  <translation>Frequência observada</translation>
</message>
<message>
  <source>Reliability: {scheme}</source>
  <translation>Confiabilidade: {scheme}</translation>
</message>
<message>
  <source>Reliability diagram. Points on the 1:1 line mean that the probabilities come true. Grey bars span what chance gives about nine times in ten; the numbers count the cases.</source>
  <translation>Diagrama de confiabilidade. Pontos sobre a linha 1:1 indicam que as probabilidades se confirmam. As barras cinza abrangem o que o acaso dá cerca de nove vezes em dez; os números contam os casos.</translation>
</message>
<message>
  <source>Event</source>
  <translation>Evento</translation>
</message>
<message>
  <source>Samples predicted</source>
  <translation>Amostras preditas</translation>
</message>
<message>
  <source>Skill</source>
  <translation>Destreza</translation>
</message>
<message>
  <source>Mean gap</source>
  <translation>Diferença média</translation>
</message>
<message>
  <source>Surprises expected</source>
  <translation>Surpresas esperadas</translation>
</message>
<message>
  <source>Surprises seen</source>
  <translation>Surpresas observadas</translation>
</message>
<message>
  <source>The Brier score is the mean squared error of the probabilities. Skill, the share of it saved against always stating the frequency, says how informative the map is: 1 is perfect and 0 useless. The gap between stated and observed says how well calibrated it is, though chance alone leaves some. So do the surprises: events that happened when stated at under 5 %, or failed to when stated at over 95 %.</source>
  <translation>O escore de Brier é o erro quadrático médio das probabilidades. A habilidade, a fração dele poupada em relação a declarar sempre a frequência, diz quão informativo é o mapa: 1 é perfeito e 0, inútil. A diferença entre o declarado e o observado diz quão bem calibrado ele é, embora o acaso sempre deixe alguma. O mesmo dizem as surpresas: eventos que ocorreram quando declarados a menos de 5 %, ou que não ocorreram quando declarados a mais de 95 %.</translation>
</message>
<message>
  <source>Simulate</source>
  <translation>Simular</translation>
</message>
<message>
  <source>Use this when a kriged map is too smooth for your question, such as how much land exceeds a limit: it draws equally likely maps that pass through the samples and vary as much as the land does. For the best single map, use 'Krige'.

With thresholds it gives the probability of exceeding them, and how large the area above them may be, in the whole map and in each target polygon.

A table of boreholes or horizons is simulated across the land and in depth at once. That gives the volume above each threshold, with limits, and with a density the tonnes.

Without samples it draws unconditional fields from a model, over an extent or a mask.</source>
  <translation>Use quando um mapa krigado é suave demais para a sua pergunta, como quanta terra excede um limite: sorteia mapas igualmente prováveis, que passam pelas amostras e variam tanto quanto o terreno. Para o melhor mapa único, use 'Krigar'.

Com limiares, dá a probabilidade de excedê-los e o tamanho possível da área acima deles, no mapa todo e em cada polígono-alvo.

Uma tabela de sondagens ou horizontes é simulada no terreno e em profundidade ao mesmo tempo. Isso dá o volume acima de cada limiar, com limites, e, com uma densidade, as toneladas.

Sem amostras, sorteia campos não condicionais de um modelo, sobre uma extensão ou uma máscara.</translation>
</message>
<message>
  <source>Parcels or zones, for each of which to find the area above the thresholds; or points or polygons for 'Estimates at the targets'.</source>
  <translation>Talhões ou zonas, para achar em cada um a área acima dos limiares; ou pontos ou polígonos para 'Estimativas nos alvos'.</translation>
</message>
<message>
  <source>Down from the surface. Empty: found by its name, if the table has several depths and neither 'Depth' nor a model without depths is given.</source>
  <translation>A partir da superfície. Vazio: encontrado pelo nome, se a tabela tem várias profundidades e não se informa 'Profundidade' nem um modelo sem profundidades.</translation>
</message>
<message>
  <source>In the unit of the working CRS. Empty: a round size for 200 or more cells a side, or for horizons 50 or more.</source>
  <translation>Na unidade do SRC de trabalho. Vazio: um tamanho redondo para 200 ou mais células por lado, ou, para horizontes, 50 ou mais.</translation>
</message>
<message>
  <source>Their edges, parted by spaces. Volumes are over them all. Empty: the intervals that were sampled, down to the deepest.</source>
  <translation>Seus limites, separados por espaços. Os volumes abrangem todos eles. Vazio: os intervalos amostrados, até o mais profundo.</translation>
</message>
<message>
  <source>Number of realizations</source>
  <translation>Número de realizações</translation>
</message>
<message>
  <source>A few show the texture; probabilities and limits need a hundred or more.</source>
  <translation>Poucas mostram a textura; probabilidades e limites exigem cem ou mais.</translation>
</message>
<message>
  <source>Pass through the samples</source>
  <translation>Passar pelas amostras</translation>
</message>
<message>
  <source>If not, the samples supply only the model and the mean.</source>
  <translation>Se não, as amostras fornecem só o modelo e a média.</translation>
</message>
<message>
  <source>Samples are given, but no field.</source>
  <translation>Foram informadas amostras, mas nenhum campo.</translation>
</message>
<message>
  <source>Choose the field, or clear the samples for unconditional fields.</source>
  <translation>Escolha o campo, ou limpe as amostras para campos não condicionais.</translation>
</message>
<message>
  <source>The realizations fall as low as {value}, though no sample is negative. Set 'Minimum' to 0, or take the normal score or the logarithm as the transform, to avoid that.</source>
  <translation>As realizações descem até {value}, embora nenhuma amostra seja negativa. Para evitar isso, ponha 'Mínimo' em 0, ou use o escore normal ou o logaritmo como transformação.</translation>
</message>
<message>
  <source>{field}: unconditional simulation</source>
  <translation>{field}: simulação não condicional</translation>
</message>
<message>
  <source>{field}: conditional simulation</source>
  <translation>{field}: simulação condicional</translation>
</message>
<message>
  <source>They were conditioned by {kriging}, using {search}.</source>
  <translation>Elas foram condicionadas por {kriging}, usando {search}.</translation>
</message>
<message>
  <source>'{first}' is for horizons, and '{second}' as it is set for one layer.</source>
  <translation>'{first}' é para horizontes, e '{second}', como está definido, para uma só camada.</translation>
</message>
<message>
  <source>Leave one of them as it was.</source>
  <translation>Deixe um deles como estava.</translation>
</message>
<message>
  <source>No column is known to hold the depths of horizons.</source>
  <translation>Não se reconhece nenhuma coluna com as profundidades dos horizontes.</translation>
</message>
<message>
  <source>Choose '{name}'.</source>
  <translation>Escolha '{name}'.</translation>
</message>
<message>
  <source>The rows are simulated as horizons, by their depths in {fields}.</source>
  <translation>As linhas são simuladas como horizontes, pelas profundidades em {fields}.</translation>
</message>
<message>
  <source>Percentiles</source>
  <translation>Percentis</translation>
</message>
<message>
  <source>Those of the quantiles, from 0 to 100, separated by spaces. Empty: 10 50 90.</source>
  <translation>Os dos quantis, de 0 a 100, separados por espaços. Vazio: 10 50 90.</translation>
</message>
<message>
  <source>Realizations</source>
  <translation>Realizações</translation>
</message>
<message>
  <source>A band for each realization. Skip it if the summaries are enough.</source>
  <translation>Uma banda por realização. Ignore esta saída se os resumos bastarem.</translation>
</message>
<message>
  <source>The mean of the realizations.</source>
  <translation>A média das realizações.</translation>
</message>
<message>
  <source>That of the realizations.</source>
  <translation>O das realizações.</translation>
</message>
<message>
  <source>Quantiles</source>
  <translation>Quantis</translation>
</message>
<message>
  <source>A band for each percentile.</source>
  <translation>Uma banda por percentil.</translation>
</message>
<message>
  <source>The targets with the mean, variance and limits of the realizations at each point, or of their means over each polygon, and any probabilities.</source>
  <translation>Os alvos com a média, a variância e os limites das realizações em cada ponto, ou de suas médias em cada polígono, e eventuais probabilidades.</translation>
</message>
<message>
  <source>Areas above the thresholds</source>
  <translation>Áreas acima dos limiares</translation>
</message>
<message>
  <source>Each target polygon, once for each threshold: its mapped area; the mean, standard deviation, limits and median of the area above; and the mean as a share. For horizons also the volume in m³ with its limits, and with a density the tonnes.</source>
  <translation>Cada polígono-alvo, uma vez por limiar: sua área mapeada; a média, o desvio padrão, os limites e a mediana da área acima; e a média como fração. Para horizontes, também o volume em m³ com seus limites e, com uma densidade, as toneladas.</translation>
</message>
<message>
  <source>The percentiles must be at most 101 numbers from 0 to 100.</source>
  <translation>Os percentis devem ser no máximo 101 números de 0 a 100.</translation>
</message>
<message>
  <source>Give percentages, such as 5 50 95.</source>
  <translation>Informe porcentagens, como 5 50 95.</translation>
</message>
<message>
  <source>The areas above a threshold need polygons as targets, and a threshold.</source>
  <translation>As áreas acima de um limiar exigem polígonos como alvos, e um limiar.</translation>
</message>
<message>
  <source>Give both, ask for the output '{name}', or clear the targets.</source>
  <translation>Informe ambos, peça a saída '{name}' ou limpe os alvos.</translation>
</message>
<message>
  <source>Each cell holds the mean of the block around it. Probabilities are those of that mean, and areas count the cells where it exceeds the threshold.</source>
  <translation>Cada célula contém a média do bloco ao seu redor. As probabilidades são as dessa média, e as áreas contam as células em que ela excede o limiar.</translation>
</message>
<message>
  <source>Realization {number}</source>
  <translation>Realização {number}</translation>
</message>
<message>
  <source>{field} quantiles</source>
  <translation>Quantis de {field}</translation>
</message>
<message>
  <source>{field} realizations</source>
  <translation>Realizações de {field}</translation>
</message>
<message>
  <source>{field} mean</source>
  <translation>Média de {field}</translation>
</message>
<message>
  <source>{field} standard deviation</source>
  <translation>Desvio padrão de {field}</translation>
</message>
<message>
  <source>Polygons that the map covers only in part, and whose areas refer to that part: {count} (feature ids {ids}).</source>
  <translation>Polígonos que o mapa cobre só em parte, e cujas áreas se referem a essa parte: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Share of the area above {threshold}</source>
  <translation>Fração da área acima de {threshold}</translation>
</message>
<message>
  <source>Each is as likely as any other. None is the best estimate.</source>
  <translation>Cada uma é tão provável quanto as outras. Nenhuma é a melhor estimativa.</translation>
</message>
<message>
  <source>The mean and the standard deviation of {count} realizations.</source>
  <translation>A média e o desvio padrão de {count} realizações.</translation>
</message>
<message>
  <source>They were averaged over blocks of side {size}, in the units of the field.</source>
  <translation>Tomou-se a média delas em blocos de lado {size}, nas unidades do campo.</translation>
</message>
<message>
  <source>The area above each of the first thresholds, out of the {area} that are mapped.</source>
  <translation>A área acima de cada um dos primeiros limiares, de um total mapeado de {area}.</translation>
</message>
<message>
  <source>Lower limit</source>
  <translation>Limite inferior</translation>
</message>
<message>
  <source>Upper limit</source>
  <translation>Limite superior</translation>
</message>
<message>
  <source>The limits hold {confidence} % of the realizations.</source>
  <translation>Os limites contêm {confidence} % das realizações.</translation>
</message>
<message>
  <source>West to east</source>
  <translation>De oeste para leste</translation>
</message>
<message>
  <source>North to south</source>
  <translation>De norte para sul</translation>
</message>
<message>
  <source>Semivariance of {variable}</source>
  <translation>Semivariância de {variable}</translation>
</message>
<message>
  <source>Variograms of the realizations</source>
  <translation>Variogramas das realizações</translation>
</message>
<message>
  <source>The first realizations (thin) and the model (thick). At long lags they scatter widely, and follow the samples and any drift rather than the model.</source>
  <translation>As primeiras realizações (linhas finas) e o modelo (grossa). Nas distâncias longas, dispersam-se muito e seguem as amostras e eventual deriva, mais que o modelo.</translation>
</message>
<message>
  <source>'{name}' needs samples, and there are no samples.</source>
  <translation>'{name}' precisa de amostras, e não há amostras.</translation>
</message>
<message>
  <source>Give the samples, or leave it out.</source>
  <translation>Informe as amostras, ou deixe-o de fora.</translation>
</message>
<message>
  <source>The fields vary about {mean} on the model's scale. 'Known mean' sets that level.</source>
  <translation>Os campos variam em torno de {mean} na escala do modelo. 'Média conhecida' define esse nível.</translation>
</message>
<message>
  <source>The variogram model was {formula}.</source>
  <translation>O modelo de variograma foi {formula}.</translation>
</message>
<message>
  <source>The same as t/m³. With horizons it turns the volumes into tonnes. Empty: no tonnes.</source>
  <translation>O mesmo que t/m³. Com horizontes, converte os volumes em toneladas. Vazio: sem toneladas.</translation>
</message>
<message>
  <source>No soil has a bulk density of {density} g/cm³.</source>
  <translation>Nenhum solo tem densidade de {density} g/cm³.</translation>
</message>
<message>
  <source>Give it in g/cm³, which is t/m³: such as 1.8 for 1,800 kg/m³.</source>
  <translation>Informe-a em g/cm³, que equivale a t/m³: por exemplo, 1.8 para 1.800 kg/m³.</translation>
</message>
<message>
  <source>At {depths}, under the {area} m² of the target polygons.</source>
  <translation>Em {depths}, sob os {area} m² dos polígonos-alvo.</translation>
</message>
<message>
  <source>At {depths}, under the {area} m² that are mapped.</source>
  <translation>Em {depths}, sob os {area} m² mapeados.</translation>
</message>
<message>
  <source>Volume with {event}</source>
  <translation>Volume com {event}</translation>
</message>
<message>
  <source>Mass with {event}</source>
  <translation>Massa com {event}</translation>
</message>
<message>
  <source>Volume</source>
  <translation>Volume</translation>
</message>
<message>
  <source>Mass</source>
  <translation>Massa</translation>
</message>
<message>
  <source>Over all of {depths}</source>
  <translation>Em todo o intervalo de {depths}</translation>
</message>
<message>
  <source>The mean of {count} realizations.</source>
  <translation>A média de {count} realizações.</translation>
</message>
<message>
  <source>A volume is the mean of {count} realizations. It counts small pockets that no borehole found, and none of the clean soil that digging would take with them.</source>
  <translation>Um volume é a média de {count} realizações. Conta pequenos bolsões que nenhuma sondagem encontrou, e nada do solo limpo que a escavação levaria com eles.</translation>
</message>
<message>
  <source>Volumes above the thresholds</source>
  <translation>Volumes acima dos limiares</translation>
</message>
<message>
  <source>These are the first rows; the output has them all.</source>
  <translation>Estas são as primeiras linhas; a saída tem todas.</translation>
</message>
<message>
  <source>Volumes add up; their limits do not.</source>
  <translation>Os volumes se somam; seus limites, não.</translation>
</message>
<message>
  <source>The volume above each of the first thresholds, in each realization.</source>
  <translation>O volume acima de cada um dos primeiros limiares, em cada realização.</translation>
</message>
<message>
  <source>{field} delineations</source>
  <translation>Limites para {field}</translation>
</message>
<message>
  <source>{field} uncertainty zones</source>
  <translation>Zonas de incerteza de {field}</translation>
</message>
<message>
  <source>Delineations need the fields {fields}.</source>
  <translation>Os limites precisam dos campos {fields}.</translation>
</message>
<message>
  <source>Classify soil map delineations</source>
  <translation>Classificar os limites do mapa de solos</translation>
</message>
<message>
  <source>Use this to learn from the samples whether the soil changes sharply or gradually at each boundary of a soil map, and whether a sharp one is drawn in the right place. For the map of a property, use 'Krige with a soil map'.

Check the evidence in the report. Where you know better, edit type, d_a and d_b in the output, and give it to 'Krige with a soil map'. Distances are negative in unit_a.</source>
  <translation>Use para saber, pelas amostras, se o solo muda de modo abrupto ou gradual em cada limite de um mapa de solos, e se um limite abrupto está traçado no lugar certo. Para o mapa de um atributo, use 'Krigar com mapa de solos'.

Confira a evidência no relatório. Onde você souber mais, edite type, d_a e d_b na saída e passe-a a 'Krigar com mapa de solos'. As distâncias são negativas em unit_a.</translation>
</message>
<message>
  <source>Delineations</source>
  <translation>Limites</translation>
</message>
<message>
  <source>The shared boundary of each pair of units, with its type and its ramp.</source>
  <translation>O limite comum de cada par de unidades, com seu tipo e sua rampa.</translation>
</message>
<message>
  <source>Uncertainty zones</source>
  <translation>Zonas de incerteza</translation>
</message>
<message>
  <source>The land in which each inaccurately mapped boundary may run.</source>
  <translation>A área por onde pode passar cada limite mapeado sem precisão.</translation>
</message>
<message>
  <source>Classifying the delineations</source>
  <translation>Classificando os limites</translation>
</message>
<message>
  <source>Evidence</source>
  <translation>Evidências</translation>
</message>
<message>
  <source>For each pair: the values against their distance from the line, with the ramp and any uncertainty zone; their histogram, in which two modes point to a sharp change; and each unit's variogram.</source>
  <translation>Para cada par: os valores contra sua distância à linha, com a rampa e eventual zona de incerteza; seu histograma, em que duas modas indicam mudança abrupta; e o variograma de cada unidade.</translation>
</message>
<message>
  <source>Only the {count} delineations with the most samples are shown.</source>
  <translation>São mostrados só os {count} limites com mais amostras.</translation>
</message>
<message>
  <source>The units and their delineations. Dots mark the samples.</source>
  <translation>As unidades e seus limites. Os pontos marcam as amostras.</translation>
</message>
<message>
  <source>Too few samples</source>
  <translation>Poucas amostras</translation>
</message>
<message>
  <source>User</source>
  <translation>Usuário</translation>
</message>
<message>
  <source>Length</source>
  <translation>Comprimento</translation>
</message>
<message>
  <source>Type</source>
  <translation>Tipo</translation>
</message>
<message>
  <source>Basis</source>
  <translation>Base</translation>
</message>
<message>
  <source>The ramp runs from the level z_a at d_a to z_b at d_b; distances are negative in the first unit.</source>
  <translation>A rampa vai do nível z_a, em d_a, a z_b, em d_b; as distâncias são negativas na primeira unidade.</translation>
</message>
<message>
  <source>Each line has its most probable type. The samples near it weigh no change, a mean that ramps, and two levels whose odds ramp across a zone, which is inaccurate if wider than g. The map's other lines give the prior, so a line with few samples is taken to be like them.</source>
  <translation>Cada linha recebe o seu tipo mais provável. As amostras próximas ponderam a ausência de mudança, uma média em rampa e dois níveis cujas chances variam em rampa ao longo de uma zona, que é imprecisa se for mais larga que g. As outras linhas do mapa dão a distribuição a priori, de modo que uma linha com poucas amostras é considerada semelhante a elas.</translation>
</message>
<message>
  <source>{field} by unit</source>
  <translation>{field} por unidade</translation>
</message>
<message>
  <source>Unit</source>
  <translation>Unidade</translation>
</message>
<message>
  <source>Area (%)</source>
  <translation>Área (%)</translation>
</message>
<message>
  <source>The intraclass correlation is {correlation} ({chance}): the share of the variance that lies between the units.</source>
  <translation>A correlação intraclasse é {correlation} ({chance}): a fração da variância que está entre as unidades.</translation>
</message>
<message>
  <source>The {count} delineations of the soil map were sorted into the four types of Boucneau and others (1998, European Journal of Soil Science 49, 213–229) by comparing likelihoods for {variable} near each, with a threshold g of {threshold} {unit}; {given} were set by the user and {unsure} by default.</source>
  <translation>Os {count} limites do mapa de solos foram enquadrados nos quatro tipos de Boucneau e colaboradores (1998, European Journal of Soil Science 49, 213–229) pela comparação de verossimilhanças de {variable} perto de cada um, com limiar g de {threshold} {unit}; {given} foram definidos pelo usuário e {unsure}, por padrão.</translation>
</message>
<message>
  <source>Distance from the line</source>
  <translation>Distância à linha</translation>
</message>
<message>
  <source>Samples near the line</source>
  <translation>Amostras perto da linha</translation>
</message>
<message>
  <source>Too few samples for variograms</source>
  <translation>Poucas amostras para variogramas</translation>
</message>
<message>
  <source>Krige with a soil map</source>
  <translation>Krigar com mapa de solos</translation>
</message>
<message>
  <source>Use this when the boundaries of a soil map matter: sharp ones stay sharp, gradual ones are crossed, and misplaced ones are corrected from the samples. 'Krige' does the same when it is given a method for the soil map, or delineations.

The delineations are classified automatically unless you give them. Units with few samples borrow from the rest, covariates are used as far as they help, and a map that says nothing is set aside. A model file saved here brings all that back; any other, or a formula, serves all units. The report compares the methods.</source>
  <translation>Use isto quando os limites de um mapa de solos importam: os abruptos continuam abruptos, os graduais são atravessados e os deslocados são corrigidos pelas amostras. 'Krigar' faz o mesmo quando recebe um método para o mapa de solos, ou limites.

Os limites são classificados automaticamente, a menos que você os informe. Unidades com poucas amostras tomam emprestado das demais, as covariáveis são usadas na medida em que ajudam, e um mapa que nada diz é posto de lado. Um arquivo de modelo salvo aqui traz tudo isso de volta; qualquer outro, ou uma fórmula, serve a todas as unidades. O relatório compara os métodos.</translation>
</message>
<message>
  <source>With thresholds, a band for each: the probability of exceeding it. Without, the same as the membership probability.</source>
  <translation>Com limiares, uma banda para cada: a probabilidade de excedê-lo. Sem eles, o mesmo que a probabilidade de pertinência.</translation>
</message>
<message>
  <source>The model file was learnt from covariates without the soil map's boundaries.</source>
  <translation>O arquivo de modelo foi aprendido de covariáveis sem os limites do mapa de solos.</translation>
</message>
<message>
  <source>Use it in 'Krige' with no method for the soil map, or leave the model empty.</source>
  <translation>Use-o em 'Krigar' sem método para o mapa de solos, ou deixe o modelo vazio.</translation>
</message>
<message>
  <source>{field} membership probability</source>
  <translation>Probabilidade de pertinência para {field}</translation>
</message>
<message>
  <source>There is no map of novelty when a soil map's boundaries are used.</source>
  <translation>Não há mapa de novidade quando se usam os limites de um mapa de solos.</translation>
</message>
<message>
  <source>{field}: kriging with a soil map</source>
  <translation>{field}: krigagem com mapa de solos</translation>
</message>
<message>
  <source>Does the soil map help?</source>
  <translation>O mapa de solos ajuda?</translation>
</message>
<message>
  <source>Ordinary</source>
  <translation>Ordinária</translation>
</message>
<message>
  <source>ME should be near 0, MSE small and MSDR near 1. 'Near' is within {distance} {unit}. Ordinary is kriging without the soil map, validated on the same samples.</source>
  <translation>O ME deve ser próximo de 0, o MSE pequeno e o MSDR próximo de 1. 'Perto' é a até {distance} {unit}. Ordinária é a krigagem sem o mapa de solos, validada nas mesmas amostras.</translation>
</message>
<message>
  <source>A held-out sample takes no part in its own membership or estimate. Types, zones and variograms are fitted once, to all samples, which favours the soil map a little.</source>
  <translation>Uma amostra reservada não participa de sua própria pertinência nem de sua estimativa. Tipos, zonas e variogramas são ajustados uma só vez, com todas as amostras, o que favorece um pouco o mapa de solos.</translation>
</message>
<message>
  <source>Variograms within the units</source>
  <translation>Variogramas dentro das unidades</translation>
</message>
<message>
  <source>The units with enough samples for a variogram of their own, and the pooled model.</source>
  <translation>As unidades com amostras suficientes para um variograma próprio, e o modelo conjunto.</translation>
</message>
<message>
  <source>A sample in an uncertainty zone counts for the unit whose soil it clearly is, if any.</source>
  <translation>Uma amostra em zona de incerteza conta para a unidade a cujo solo claramente pertence, se houver.</translation>
</message>
<message>
  <source>The samples in the uncertainty zones take no part in the variograms.</source>
  <translation>As amostras nas zonas de incerteza não participam dos variogramas.</translation>
</message>
<message>
  <source>The variable {field} was measured at {count} sites, and mapped with a soil map of {units} units.</source>
  <translation>A variável {field} foi medida em {count} locais e mapeada com um mapa de solos de {units} unidades.</translation>
</message>
<message>
  <source>Each unit was given the mean of its samples.</source>
  <translation>Cada unidade recebeu a média de suas amostras.</translation>
</message>
<message>
  <source>Each type was treated as those authors propose.</source>
  <translation>Cada tipo foi tratado como propõem esses autores.</translation>
</message>
<message>
  <source>Unlike in their method, samples in the uncertainty zones were kept: they were given posterior memberships, from which those of all other places in the zones were kriged.</source>
  <translation>Ao contrário do método deles, as amostras nas zonas de incerteza foram mantidas: receberam pertinências a posteriori, das quais foram krigadas as de todos os outros lugares das zonas.</translation>
</message>
<message>
  <source>The variable {variable} was kriged within the units ({method}); the pooled within-unit variogram was {formula}.</source>
  <translation>A variável {variable} foi krigada dentro das unidades ({method}); o variograma conjunto dentro das unidades foi {formula}.</translation>
</message>
<message>
  <source>In each target polygon, every unit was estimated over its own part.</source>
  <translation>Em cada polígono-alvo, cada unidade foi estimada sobre a sua própria parte.</translation>
</message>
<message>
  <source>The soil map has no unit field.</source>
  <translation>O mapa de solos não tem campo de unidades.</translation>
</message>
<message>
  <source>Choose the field that names its units.</source>
  <translation>Escolha o campo que nomeia suas unidades.</translation>
</message>
<message>
  <source>'{layer}': {units} units in {count} polygons. Gaps up to {width} wide are closed.</source>
  <translation>'{layer}': {units} unidades em {count} polígonos. Vãos de até {width} de largura são fechados.</translation>
</message>
<message>
  <source>Polygons without a unit, taken as unmapped: {count} (feature ids {ids}).</source>
  <translation>Polígonos sem unidade, tidos como não mapeados: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Slivers, taken as gaps: {count} (feature ids {ids}).</source>
  <translation>Lascas, tidas como vãos: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Polygons that yield an overlap to a smaller one: {count} (feature ids {ids}).</source>
  <translation>Polígonos que cedem uma sobreposição a outro menor: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Choose the field that names each polygon's soil unit.</source>
  <translation>Escolha o campo que indica a unidade de solo de cada polígono.</translation>
</message>
<message>
  <source>The field '{field}' is empty in every polygon.</source>
  <translation>O campo '{field}' está vazio em todos os polígonos.</translation>
</message>
<message>
  <source>The field '{field}' names more than {limit} units.</source>
  <translation>O campo '{field}' indica mais de {limit} unidades.</translation>
</message>
<message>
  <source>Farm</source>
  <translation>Fazenda</translation>
</message>
<message>
  <source>Explore and model</source>
  <translation>Explorar e modelar</translation>
</message>
<message>
  <source>Soil map</source>
  <translation>Mapa de solos</translation>
</message>
<message>
  <source>Depth</source>
  <translation>Profundidade</translation>
</message>
<message>
  <source>Risk</source>
  <translation>Risco</translation>
</message>
<message>
  <source>Survey design</source>
  <translation>Plano amostral</translation>
</message>
<message>
  <source>The computer ran out of memory. Use fewer neighbours or larger cells.</source>
  <translation>A memória do computador se esgotou. Use menos vizinhos ou células maiores.</translation>
</message>
<message>
  <source>It has no effect.</source>
  <translation>Não tem efeito.</translation>
</message>
<message>
  <source>'{name}' is not a finite number.</source>
  <translation>'{name}' não é um número finito.</translation>
</message>
<message>
  <source>Give a plain number with a decimal point, or leave it empty.</source>
  <translation>Informe um número simples, com ponto decimal, ou deixe vazio.</translation>
</message>
<message>
  <source>'{path}' cannot be written: {reason}.</source>
  <translation>Não é possível gravar '{path}': {reason}.</translation>
</message>
<message>
  <source>Check that the disk has room, that the folder is writable and the file not in use.</source>
  <translation>Confira se há espaço no disco, se a pasta permite gravação e se o arquivo não está em uso.</translation>
</message>
<message>
  <source>There is no map of novelty for repeated surveys.</source>
  <translation>Não há mapa de novidade para levantamentos repetidos.</translation>
</message>
<message>
  <source>{field} through time</source>
  <translation>{field} ao longo do tempo</translation>
</message>
<message>
  <source>kriging in space and time</source>
  <translation>krigagem no espaço e no tempo</translation>
</message>
<message>
  <source>Fitting the model</source>
  <translation>Ajustando o modelo</translation>
</message>
<message>
  <source>Validation ({scheme}): ME {me}, MSE {mse}, MSDR {msdr}.</source>
  <translation>Validação ({scheme}): ME {me}, MSE {mse}, MSDR {msdr}.</translation>
</message>
<message>
  <source>Map of {field}</source>
  <translation>Mapa de {field}</translation>
</message>
<message>
  <source>Estimates of {field}</source>
  <translation>Estimativas de {field}</translation>
</message>
<message>
  <source>Align to raster</source>
  <translation>Alinhar ao raster</translation>
</message>
<message>
  <source>The map gets this raster's CRS and cells: all of them, or those of the extent.</source>
  <translation>O mapa recebe o SRC e as células deste raster: todas, ou as da extensão.</translation>
</message>
<message>
  <source>The cell size is {asked}, but the cells of '{name}' are {size} wide.</source>
  <translation>O tamanho da célula é {asked}, mas as células de '{name}' têm {size} de largura.</translation>
</message>
<message>
  <source>Leave the cell size empty, or the raster to align to.</source>
  <translation>Deixe vazio o tamanho da célula, ou o raster de alinhamento.</translation>
</message>
<message>
  <source>Of '{layer}' and the samples only one has a CRS; they are taken to share it.</source>
  <translation>Entre '{layer}' e as amostras, só uma tem SRC; considera-se que é o mesmo.</translation>
</message>
<message>
  <source>'{name}' is far larger than the area to map, so only part of it is taken.</source>
  <translation>'{name}' é muito maior que a área a mapear, por isso só uma parte dele é tomada.</translation>
</message>
<message>
  <source>The cells are those of '{name}'.</source>
  <translation>As células são as de '{name}'.</translation>
</message>
<message>
  <source>The cells of '{name}' are not north-up squares in a projected CRS.</source>
  <translation>As células de '{name}' não são quadrados orientados ao norte em um SRC projetado.</translation>
</message>
<message>
  <source>Make them so with GDAL's 'Warp (reproject)', and align to the result.</source>
  <translation>Torne-as assim com o 'Reprojetar (warp)' do GDAL, e alinhe ao resultado.</translation>
</message>
<message>
  <source>'{name}' is in {crs}, which is not the target CRS.</source>
  <translation>'{name}' está em {crs}, que não é o SRC de destino.</translation>
</message>
<message>
  <source>Leave the target CRS empty, or the raster to align to.</source>
  <translation>Deixe vazio o SRC de destino, ou o raster de alinhamento.</translation>
</message>
<message>
  <source>Rivers, faults, walls or ditches, as lines or polygons. They stop the correlation across them, but not round their ends. A polygon that holds no sample gets no estimates.</source>
  <translation>Rios, falhas, muros ou valas, como linhas ou polígonos. Interrompem a correlação através deles, mas não em torno de suas pontas. Um polígono sem amostra não recebe estimativas.</translation>
</message>
<message>
  <source>Barriers</source>
  <translation>Barreiras</translation>
</message>
<message>
  <source>Confidence level (%)</source>
  <translation>Nível de confiança (%)</translation>
</message>
<message>
  <source>The probability that the true value lies between the lower and the upper limit.</source>
  <translation>A probabilidade de que o valor verdadeiro esteja entre o limite inferior e o superior.</translation>
</message>
<message>
  <source>Random seed</source>
  <translation>Semente aleatória</translation>
</message>
<message>
  <source>The same seed gives the same result on every run.</source>
  <translation>A mesma semente dá o mesmo resultado em toda execução.</translation>
</message>
<message>
  <source>Report</source>
  <translation>Relatório</translation>
</message>
<message>
  <source>One self-contained page with the figures, the tables and every choice made.</source>
  <translation>Uma única página, com as figuras, as tabelas e cada escolha feita.</translation>
</message>
<message>
  <source>Mean squared error</source>
  <translation>Erro quadrático médio</translation>
</message>
<message>
  <source>Mean squared deviation ratio</source>
  <translation>Razão média dos desvios quadráticos</translation>
</message>
<message>
  <source>Rasters on which the values depend linearly, for kriging with external drift. The first band of each is read, in the cell that holds the point.</source>
  <translation>Rasters dos quais os valores dependem linearmente, para a krigagem com deriva externa. Lê-se a primeira banda de cada um, na célula que contém o ponto.</translation>
</message>
<message>
  <source>Covariate rasters</source>
  <translation>Rasters de covariáveis</translation>
</message>
<message>
  <source>Polygons of soil, rock or land use, in any CRS, whose units may differ in level.</source>
  <translation>Polígonos de solo, rocha ou uso da terra, em qualquer SRC, cujas unidades podem diferir em nível.</translation>
</message>
<message>
  <source>Unit field</source>
  <translation>Campo das unidades</translation>
</message>
<message>
  <source>Names each polygon's unit. Polygons with the same label are one unit.</source>
  <translation>Indica a unidade de cada polígono. Polígonos com o mesmo rótulo são uma só unidade.</translation>
</message>
<message>
  <source>Terrain, imagery or any other numbers, in any resolution and CRS. Every band is read, and used as far as it helps; useless ones do no harm.</source>
  <translation>Relevo, imagens ou quaisquer outros números, em qualquer resolução e SRC. Toda banda é lida e usada na medida em que ajuda; as inúteis não prejudicam.</translation>
</message>
<message>
  <source>Class rasters</source>
  <translation>Rasters de classes</translation>
</message>
<message>
  <source>Rasters whose values are codes, such as of geology or land use.</source>
  <translation>Rasters cujos valores são códigos, como os de geologia ou de uso da terra.</translation>
</message>
<message>
  <source>Covariate fields</source>
  <translation>Campos de covariáveis</translation>
</message>
<message>
  <source>Fields, of numbers or classes, that the samples and the targets both have. A raster map cannot use them.</source>
  <translation>Campos, de números ou de classes, que as amostras e os alvos têm em comum. Um mapa raster não pode usá-los.</translation>
</message>
<message>
  <source>Use of covariates</source>
  <translation>Uso das covariáveis</translation>
</message>
<message>
  <source>Automatic learns their effects, of whatever shape. It is a linear drift with a formula or a linear model file, and with plain rasters if a trend, a known mean, a fitting method or fixed parameters are set.</source>
  <translation>Automático aprende seus efeitos, de qualquer forma. É uma deriva linear com fórmula ou arquivo de modelo linear, e com rasters simples se houver tendência, média conhecida, método de ajuste ou parâmetros fixos.</translation>
</message>
<message>
  <source>Linear drift on each first band</source>
  <translation>Deriva linear em cada primeira banda</translation>
</message>
<message>
  <source>Errors that follow the land</source>
  <translation>Erros que acompanham o terreno</translation>
</message>
<message>
  <source>Widens the variance where nearby samples are badly predicted, and narrows it elsewhere; the estimates stay. Automatic does so on evidence; with a model file it means the file's own, and with a formula or a linear drift off.</source>
  <translation>Amplia a variância onde as amostras próximas são mal preditas e a reduz nos demais lugares; as estimativas não mudam. Automático faz isso conforme a evidência; com um arquivo de modelo, vale a escolha do arquivo, e com fórmula ou deriva linear, fica desligado.</translation>
</message>
<message>
  <source>Linear</source>
  <translation>Linear</translation>
</message>
<message>
  <source>Quadratic</source>
  <translation>Quadrática</translation>
</message>
<message>
  <source>Weighted least squares</source>
  <translation>Mínimos quadrados ponderados</translation>
</message>
<message>
  <source>Transform</source>
  <translation>Transformação</translation>
</message>
<message>
  <source>The scale on which the values are modelled. Results come back unbiased, in the units of the field. Automatic takes a root or a logarithm only on evidence; with a model file it means the file's own, and with a formula none.</source>
  <translation>A escala em que os valores são modelados. Os resultados voltam sem viés, nas unidades do campo. Automático aplica raiz ou logaritmo só com evidência; com arquivo de modelo, vale a do arquivo, e com fórmula, nenhuma.</translation>
</message>
<message>
  <source>Offset before a logarithm or root</source>
  <translation>Constante somada antes do logaritmo ou da raiz</translation>
</message>
<message>
  <source>Added to every value first, so that zeros and negatives can be transformed. Empty: a logarithm gets the one it needs, unless a formula is given.</source>
  <translation>Somada antes a todos os valores, para que zeros e negativos possam ser transformados. Vazio: o logaritmo recebe a que precisa, salvo se houver fórmula.</translation>
</message>
<message>
  <source>Whole for the arcsine or logit</source>
  <translation>Total para o arco-seno ou o logit</translation>
</message>
<message>
  <source>What the values are shares of. Empty: 1, 100 or 1,000, whichever holds them.</source>
  <translation>Aquilo de que os valores são proporções. Vazio: 1, 100 ou 1.000, o que os contiver.</translation>
</message>
<message>
  <source>Trend</source>
  <translation>Tendência</translation>
</message>
<message>
  <source>A polynomial in the coordinates, for universal kriging. Automatic takes one only on evidence; with a model file it means the file's own, and with a formula none.</source>
  <translation>Um polinômio das coordenadas, para a krigagem universal. Automático a adota só com evidência; com arquivo de modelo, vale a do arquivo, e com fórmula, nenhuma.</translation>
</message>
<message>
  <source>Filter out offsets between passes</source>
  <translation>Filtrar desvios entre passadas</translation>
</message>
<message>
  <source>Where the samples are a harvester's or a sensor's passes that clearly differ in level, take that as error. Untick it if the rows truly differ, as in a strip trial.</source>
  <translation>Quando as amostras são passadas de colhedora ou de sensor que diferem claramente em nível, toma isso como erro. Desmarque se as faixas diferem de fato, como em um ensaio em faixas.</translation>
</message>
<message>
  <source>Lag width</source>
  <translation>Passo</translation>
</message>
<message>
  <source>Empty: 15 classes or, on a grid, classes centred on multiples of its interval.</source>
  <translation>Vazio: 15 classes ou, em malha regular, classes centradas em múltiplos de seu intervalo.</translation>
</message>
<message>
  <source>Greatest lag</source>
  <translation>Distância máxima</translation>
</message>
<message>
  <source>Empty: a third of the survey's diagonal.</source>
  <translation>Vazio: um terço da diagonal do levantamento.</translation>
</message>
<message>
  <source>Edges of the lag classes</source>
  <translation>Limites das classes de distância</translation>
</message>
<message>
  <source>Distances parted by spaces, in place of equal classes. Each holds its upper edge.</source>
  <translation>Distâncias separadas por espaços, em vez de classes iguais. Cada classe inclui seu limite superior.</translation>
</message>
<message>
  <source>Variogram estimator</source>
  <translation>Estimador do variograma</translation>
</message>
<message>
  <source>The last three resist outliers. Choosing one of them makes the automatic fitting method least squares.</source>
  <translation>Os três últimos resistem a valores atípicos. Com um deles, o método automático de ajuste passa a ser mínimos quadrados.</translation>
</message>
<message>
  <source>Fitting method</source>
  <translation>Método de ajuste</translation>
</message>
<message>
  <source>Least squares fits the experimental variogram. REML fits the samples themselves, and is the sound way with a trend or covariates.</source>
  <translation>Os mínimos quadrados ajustam o variograma experimental. O REML ajusta as próprias amostras, e é o caminho correto com tendência ou covariáveis.</translation>
</message>
<message>
  <source>Candidate shapes</source>
  <translation>Formas candidatas</translation>
</message>
<message>
  <source>Such as: spherical, exponential, spherical + spherical. Each gets a nugget, and AIC picks among them. Empty: all the safe ones.</source>
  <translation>Por exemplo: spherical, exponential, spherical + spherical. Cada uma recebe um efeito pepita, e o AIC escolhe entre elas. Vazio: todas as seguras.</translation>
</message>
<message>
  <source>Anisotropy</source>
  <translation>Anisotropia</translation>
</message>
<message>
  <source>Whether the range depends on direction. Automatic takes it only on evidence.</source>
  <translation>Se o alcance depende da direção. Automático a adota só com evidência.</translation>
</message>
<message>
  <source>Geometric</source>
  <translation>Geométrica</translation>
</message>
<message>
  <source>Parameters held fixed</source>
  <translation>Parâmetros fixos</translation>
</message>
<message>
  <source>Such as: nugget=0, range=900. Also sill, exponent, smoothness, azimuth and ratio; sill2 and range2 belong to a second structure.</source>
  <translation>Por exemplo: nugget=0, range=900. Também sill, exponent, smoothness, azimuth e ratio; sill2 e range2 são de uma segunda estrutura.</translation>
</message>
<message>
  <source>Least-squares weights</source>
  <translation>Pesos dos mínimos quadrados</translation>
</message>
<message>
  <source>How much each lag class counts in a least-squares fit.</source>
  <translation>Quanto vale cada classe de distância em um ajuste por mínimos quadrados.</translation>
</message>
<message>
  <source>Cressie's: pairs over the squared model</source>
  <translation>De Cressie: pares sobre o quadrado do modelo</translation>
</message>
<message>
  <source>Pair counts</source>
  <translation>Números de pares</translation>
</message>
<message>
  <source>gstat's: pairs over the squared lag</source>
  <translation>Do gstat: pares sobre o quadrado da distância</translation>
</message>
<message>
  <source>Clip the map</source>
  <translation>Recortar o mapa</translation>
</message>
<message>
  <source>The surveyed area is the land among the samples, with a border of half the usual gap between them. A mask takes its place. The dialog clips by default; scripts do not.</source>
  <translation>A área amostrada é o terreno entre as amostras, com margem de metade do intervalo típico entre elas. Uma máscara a substitui. A caixa de diálogo recorta por padrão; os scripts, não.</translation>
</message>
<message>
  <source>Nowhere</source>
  <translation>Não recortar</translation>
</message>
<message>
  <source>To the surveyed area</source>
  <translation>Pela área amostrada</translation>
</message>
<message>
  <source>Extent</source>
  <translation>Extensão</translation>
</message>
<message>
  <source>Cells start at its top-left corner. Empty: that of the mask, or of the samples.</source>
  <translation>As células começam em seu canto superior esquerdo. Vazio: a da máscara, ou a das amostras.</translation>
</message>
<message>
  <source>Mask</source>
  <translation>Máscara</translation>
</message>
<message>
  <source>Only cells whose centres lie in these polygons are mapped.</source>
  <translation>Só são mapeadas as células cujos centros estão nestes polígonos.</translation>
</message>
<message>
  <source>Cell size</source>
  <translation>Tamanho da célula</translation>
</message>
<message>
  <source>In the unit of the working CRS. Empty: a round size for 200 or more cells a side.</source>
  <translation>Na unidade do SRC de trabalho. Vazio: um tamanho redondo para 200 ou mais células por lado.</translation>
</message>
<message>
  <source>Estimate the mean over a square of this side around each place. Empty: at the point.</source>
  <translation>Estima a média em um quadrado com este lado ao redor de cada lugar. Vazio: no ponto.</translation>
</message>
<message>
  <source>Grid: {columns} × {rows} cells of {size}, from the corner ({west}, {north}).</source>
  <translation>Grade: {columns} × {rows} células de {size}, a partir do canto ({west}, {north}).</translation>
</message>
<message>
  <source>The polygons say what to map, so the map is not clipped further.</source>
  <translation>Os polígonos dizem o que mapear, por isso o mapa não tem outro recorte.</translation>
</message>
<message>
  <source>The samples span no area, so the map is not clipped.</source>
  <translation>As amostras não abrangem uma área, por isso o mapa não é recortado.</translation>
</message>
<message>
  <source>The map is clipped to the surveyed area, with a border of {border}.</source>
  <translation>O mapa é recortado pela área amostrada, com margem de {border}.</translation>
</message>
<message>
  <source>There is no area to map.</source>
  <translation>Não há área a mapear.</translation>
</message>
<message>
  <source>Give an extent or a mask.</source>
  <translation>Informe uma extensão ou uma máscara.</translation>
</message>
<message>
  <source>The extent has no area.</source>
  <translation>A extensão não tem área.</translation>
</message>
<message>
  <source>Give it as xmin,xmax,ymin,ymax, or leave it empty.</source>
  <translation>Informe-a como xmin,xmax,ymin,ymax, ou deixe vazio.</translation>
</message>
<message>
  <source>The extent reaches outside the working CRS.</source>
  <translation>A extensão ultrapassa o SRC de trabalho.</translation>
</message>
<message>
  <source>Choose a smaller extent, and check its CRS.</source>
  <translation>Escolha uma extensão menor, e confira seu SRC.</translation>
</message>
<message>
  <source>Values below a detection limit</source>
  <translation>Valores abaixo de um limite de detecção</translation>
</message>
<message>
  <source>What to do with entries such as &lt;0.5, which the log always counts. Censored takes them, and such as &gt;100, as inequalities. Automatic does so if the algorithm can and the model is fitted, or was fitted that way; else it takes half the limit.</source>
  <translation>O que fazer com entradas como &lt;0.5, que o log sempre conta. Censurados toma-as, e as como &gt;100, como desigualdades. Automático faz isso se o algoritmo puder e o modelo for ajustado, ou tiver sido ajustado assim; senão, toma a metade do limite.</translation>
</message>
<message>
  <source>Half the limit</source>
  <translation>Metade do limite</translation>
</message>
<message>
  <source>The limit</source>
  <translation>O limite</translation>
</message>
<message>
  <source>Drop them</source>
  <translation>Descartá-los</translation>
</message>
<message>
  <source>Censored</source>
  <translation>Censurados</translation>
</message>
<message>
  <source>Detection limit or flag</source>
  <translation>Limite de detecção ou marcador</translation>
</message>
<message>
  <source>A field beside the values that marks the non-detects, with such as &lt;, U or ND, or that gives each sample's detection limit.</source>
  <translation>Um campo ao lado dos valores que marca os não detectados, com algo como &lt;, U ou ND, ou que dá o limite de detecção de cada amostra.</translation>
</message>
<message>
  <source>A value that the field cannot pass, such as 0 for a depth or 100 for a percentage. Estimates, limits and realizations stay inside; samples may lie on it.</source>
  <translation>Um valor que o campo não pode ultrapassar, como 0 para uma profundidade ou 100 para uma porcentagem. Estimativas, limites e realizações ficam dentro; as amostras podem estar sobre ele.</translation>
</message>
<message>
  <source>This algorithm cannot take values below a detection limit as censored.</source>
  <translation>Este algoritmo não pode tomar como censurados os valores abaixo de um limite de detecção.</translation>
</message>
<message>
  <source>Set '{name}' to half the limit, or use 'Krige'.</source>
  <translation>Ponha '{name}' em metade do limite, ou use 'Krigar'.</translation>
</message>
<message>
  <source>Model file</source>
  <translation>Arquivo de modelo</translation>
</message>
<message>
  <source>A model saved by SoilKrige. Its distances are converted to the working unit.</source>
  <translation>Um modelo salvo pelo SoilKrige. Suas distâncias são convertidas para a unidade de trabalho.</translation>
</message>
<message>
  <source>In place of a model file, such as nugget(0.05) + spherical(0.59, 897) or exponential(0.5, 300, azimuth=30, ratio=0.4): each structure's own sill, then its range in the working unit.</source>
  <translation>Em vez de um arquivo de modelo, como nugget(0.05) + spherical(0.59, 897) ou exponential(0.5, 300, azimuth=30, ratio=0.4): o patamar parcial de cada estrutura e, depois, seu alcance na unidade de trabalho.</translation>
</message>
<message>
  <source>The mean of the field, in its own units, for simple kriging. Usually left empty.</source>
  <translation>A média do campo, em suas unidades, para a krigagem simples. Em geral fica vazia.</translation>
</message>
<message>
  <source>Known mean</source>
  <translation>Média conhecida</translation>
</message>
<message>
  <source>The model that was used, to give to other runs.</source>
  <translation>O modelo usado, para passar a outras execuções.</translation>
</message>
<message>
  <source>A point layer, or a table with columns of coordinates. Samples at the same place are averaged.</source>
  <translation>Uma camada de pontos, ou uma tabela com colunas de coordenadas. De amostras no mesmo local tira-se a média.</translation>
</message>
<message>
  <source>Polygons are taken as samples bulked over them.</source>
  <translation>Polígonos são tomados como amostras compostas sobre eles.</translation>
</message>
<message>
  <source>Areas of bulked samples</source>
  <translation>Áreas das amostras compostas</translation>
</message>
<message>
  <source>The zones or cells over which cores were mixed. A sample inside one is taken as its mean, and any other as a point.</source>
  <translation>As zonas ou células em que as subamostras foram misturadas. Uma amostra dentro de uma delas é tomada como sua média, e qualquer outra, como ponto.</translation>
</message>
<message>
  <source>Measurement-error variance</source>
  <translation>Variância do erro de medição</translation>
</message>
<message>
  <source>A field with each sample's error variance, in squared units of the values. Uncertain samples get less weight, and the map need not pass through them.</source>
  <translation>Um campo com a variância de erro de cada amostra, nas unidades dos valores ao quadrado. Amostras incertas pesam menos, e o mapa não precisa passar por elas.</translation>
</message>
<message>
  <source>The measured values, as numbers or as text. Blanks, NA and the like are dropped.</source>
  <translation>Os valores medidos, como números ou texto. Vazios, NA e semelhantes são descartados.</translation>
</message>
<message>
  <source>Missing-value code</source>
  <translation>Código de valor ausente</translation>
</message>
<message>
  <source>A number, such as -9999, that stands for 'not measured'.</source>
  <translation>Um número, como -9999, que significa 'não medido'.</translation>
</message>
<message>
  <source>Of the field, for legends and reports. Empty: from a header like K (mg/l).</source>
  <translation>Do campo, para legendas e relatórios. Vazio: a de um cabeçalho como K (mg/l).</translation>
</message>
<message>
  <source>Target CRS</source>
  <translation>SRC de destino</translation>
</message>
<message>
  <source>The projected CRS of all distances and outputs. Empty: that of the input or, for longitude and latitude, a metric projection that the log names.</source>
  <translation>O SRC projetado de todas as distâncias e saídas. Vazio: o da entrada ou, para longitude e latitude, uma projeção métrica indicada no log.</translation>
</message>
<message>
  <source>Independent validation points</source>
  <translation>Pontos independentes de validação</translation>
</message>
<message>
  <source>Samples kept out of the fit and the kriging. They replace cross-validation.</source>
  <translation>Amostras mantidas fora do ajuste e da krigagem. Substituem a validação cruzada.</translation>
</message>
<message>
  <source>Field of the validation points</source>
  <translation>Campo dos pontos de validação</translation>
</message>
<message>
  <source>{count} validation points lie on samples, so they are not independent.</source>
  <translation>{count} pontos de validação coincidem com amostras e, portanto, não são independentes.</translation>
</message>
<message>
  <source>'{name}' does not overlap the samples: it spans {area}, and they span {survey}.</source>
  <translation>'{name}' não se sobrepõe às amostras: abrange {area}, e elas abrangem {survey}.</translation>
</message>
<message>
  <source>Number of neighbours</source>
  <translation>Número de vizinhos</translation>
</message>
<message>
  <source>The most samples behind each estimate; 0 for all. Empty: all of up to 400, otherwise blended patches, which are faster and leave no seams.</source>
  <translation>O máximo de amostras por trás de cada estimativa; 0 para todas. Vazio: todas, se forem até 400; caso contrário, retalhos mesclados, que são mais rápidos e não deixam emendas.</translation>
</message>
<message>
  <source>Minimum number of neighbours</source>
  <translation>Número mínimo de vizinhos</translation>
</message>
<message>
  <source>A place with fewer samples in its search gets no estimate.</source>
  <translation>Um local com menos amostras em sua busca fica sem estimativa.</translation>
</message>
<message>
  <source>Search radius</source>
  <translation>Raio de busca</translation>
</message>
<message>
  <source>Samples farther away are not used. Empty: no limit.</source>
  <translation>Amostras mais distantes não são usadas. Vazio: sem limite.</translation>
</message>
<message>
  <source>Search by octants</source>
  <translation>Busca por octantes</translation>
</message>
<message>
  <source>Take an eighth of the neighbours from each octant. Helps with clustered samples.</source>
  <translation>Toma um oitavo dos vizinhos de cada octante. Ajuda com amostras agrupadas.</translation>
</message>
<message>
  <source>Elliptical search</source>
  <translation>Busca elíptica</translation>
</message>
<message>
  <source>Measure nearness by the model's anisotropy; the radius is then the long half-axis.</source>
  <translation>Mede a proximidade pela anisotropia do modelo; o raio é então o semieixo maior.</translation>
</message>
<message>
  <source>The samples behind each estimate; 0 for all. Empty: as many as matter.</source>
  <translation>As amostras em cada estimativa; 0 para todas. Vazio: quantas fizerem diferença.</translation>
</message>
<message>
  <source>A layer or table with unit_a, unit_b, type, d_a and d_b, which is taken as given. Pairs of units that it lacks are classified from the samples.</source>
  <translation>Uma camada ou tabela com unit_a, unit_b, type, d_a e d_b, aceita como dada. Os pares de unidades que faltarem são classificados a partir das amostras.</translation>
</message>
<message>
  <source>Accuracy threshold (g)</source>
  <translation>Limiar de precisão (g)</translation>
</message>
<message>
  <source>The widest uncertainty zone that counts as accurate. Empty: a cell's diagonal.</source>
  <translation>A zona de incerteza mais larga que conta como precisa. Vazio: a diagonal de uma célula.</translation>
</message>
<message>
  <source>Gap tolerance</source>
  <translation>Tolerância de vãos</translation>
</message>
<message>
  <source>Polygons this far apart still share a boundary. Empty: a twentieth of the spacing of the samples.</source>
  <translation>Polígonos separados por esta distância ainda têm limite comum. Vazio: um vigésimo do espaçamento das amostras.</translation>
</message>
<message>
  <source>'Refined' uses the samples in uncertainty zones to place each boundary, and lets units borrow from each other. 'As published' leaves those samples out. The others take every boundary as sharp and exact.</source>
  <translation>'Refinado' usa as amostras das zonas de incerteza para situar cada limite, e deixa as unidades tomarem emprestado umas das outras. 'Como publicado' deixa essas amostras de fora. Os outros tomam todo limite como abrupto e exato.</translation>
</message>
<message>
  <source>Method for the soil map</source>
  <translation>Método para o mapa de solos</translation>
</message>
<message>
  <source>Empty: the units are a covariate, unless delineations are given.</source>
  <translation>Vazio: as unidades são uma covariável, a menos que se informem limites.</translation>
</message>
<message>
  <source>A band for each unit of the soil map, in the order of the labels: the probability of its soil. Targets get a field for each unit too.</source>
  <translation>Uma banda por unidade do mapa de solos, na ordem dos rótulos: a probabilidade de seu solo. Os alvos também recebem um campo por unidade.</translation>
</message>
<message>
  <source>Membership probability</source>
  <translation>Probabilidade de pertinência</translation>
</message>
<message>
  <source>The estimates, in the units of the field.</source>
  <translation>As estimativas, nas unidades do campo.</translation>
</message>
<message>
  <source>The expected squared error of each estimate, in squared units of the field.</source>
  <translation>O erro quadrático esperado de cada estimativa, nas unidades do campo ao quadrado.</translation>
</message>
<message>
  <source>The square root of the variance.</source>
  <translation>A raiz quadrada da variância.</translation>
</message>
<message>
  <source>The lower confidence limit.</source>
  <translation>O limite inferior de confiança.</translation>
</message>
<message>
  <source>The upper confidence limit.</source>
  <translation>O limite superior de confiança.</translation>
</message>
<message>
  <source>Contour interval</source>
  <translation>Intervalo das isolinhas</translation>
</message>
<message>
  <source>In the units of the field. Empty: a round step for about ten levels.</source>
  <translation>Nas unidades do campo. Vazio: um passo redondo para cerca de dez níveis.</translation>
</message>
<message>
  <source>Contours</source>
  <translation>Isolinhas</translation>
</message>
<message>
  <source>Labelled isarithms of the estimate, with the field 'level'.</source>
  <translation>Isolinhas rotuladas da estimativa, com o campo 'level'.</translation>
</message>
<message>
  <source>Targets</source>
  <translation>Alvos</translation>
</message>
<message>
  <source>The points at which, or the polygons over which, to estimate.</source>
  <translation>Os pontos ou os polígonos em que estimar.</translation>
</message>
<message>
  <source>The targets with new fields: estimate, variance, lower and upper, and any probabilities.</source>
  <translation>Os alvos com novos campos: estimate, variance, lower e upper, e as probabilidades, se houver.</translation>
</message>
<message>
  <source>Limits in the units of the field, parted by spaces or semicolons. A value equal to a threshold does not exceed it.</source>
  <translation>Limites nas unidades do campo, separados por espaços ou ponto e vírgula. Um valor igual ao limiar não o excede.</translation>
</message>
<message>
  <source>Each gets a map of the probability of exceeding it. Targets get that probability too, and 'ucl', the one-sided 95 % upper limit.</source>
  <translation>Cada um recebe um mapa da probabilidade de excedê-lo. Os alvos também recebem essa probabilidade, e 'ucl', o limite superior unilateral de 95 %.</translation>
</message>
<message>
  <source>Thresholds</source>
  <translation>Limiares</translation>
</message>
<message>
  <source>From 0 to 1, with a band for each threshold or class.</source>
  <translation>De 0 a 1, com uma banda por limiar ou classe.</translation>
</message>
<message>
  <source>Date or year</source>
  <translation>Data ou ano</translation>
</message>
<message>
  <source>For repeated surveys: dates, years or plain numbers. All are kriged together; rasters get a band for each time, and targets a row, with the change.</source>
  <translation>Para levantamentos repetidos: datas, anos ou números simples. Todos são krigados juntos; os rasters ganham uma banda para cada época, e os alvos uma linha, com a variação.</translation>
</message>
<message>
  <source>Times to map</source>
  <translation>Épocas a mapear</translation>
</message>
<message>
  <source>Such as 2019; 2024. Empty: those that were surveyed, or 60 of them at even steps.</source>
  <translation>Como 2019; 2024. Vazio: as que foram amostradas, ou 60 delas a passos regulares.</translation>
</message>
<message>
  <source>For repeated surveys: the last time less the first, its variance, and the probability of a rise.</source>
  <translation>Para levantamentos repetidos: a última época menos a primeira, sua variância e a probabilidade de aumento.</translation>
</message>
<message>
  <source>X field</source>
  <translation>Campo X</translation>
</message>
<message>
  <source>A table's longitude or easting. Empty: found by its name.</source>
  <translation>A longitude ou coordenada leste de uma tabela. Vazio: encontrada pelo nome.</translation>
</message>
<message>
  <source>Y field</source>
  <translation>Campo Y</translation>
</message>
<message>
  <source>A table's latitude or northing. Empty: found by its name.</source>
  <translation>A latitude ou coordenada norte de uma tabela. Vazio: encontrada pelo nome.</translation>
</message>
<message>
  <source>CRS of the table</source>
  <translation>SRC da tabela</translation>
</message>
<message>
  <source>The CRS of a table's coordinates. Empty: WGS 84 for longitude and latitude, and otherwise none.</source>
  <translation>O SRC das coordenadas de uma tabela. Vazio: WGS 84 para longitude e latitude; nos demais casos, nenhum.</translation>
</message>
<message>
  <source>Positions</source>
  <translation>Posições</translation>
</message>
<message>
  <source>For results without coordinates: points, a GPX file or another sheet, with the samples' identifiers. Another sheet of the same workbook is found by itself.</source>
  <translation>Para resultados sem coordenadas: pontos, um arquivo GPX ou outra planilha, com os identificadores das amostras. Outra planilha da mesma pasta de trabalho é encontrada automaticamente.</translation>
</message>
<message>
  <source>The column that joins results and positions. Empty: the one whose entries match.</source>
  <translation>A coluna que une resultados e posições. Vazio: aquela cujas entradas coincidem.</translation>
</message>
<message>
  <source>Filter</source>
  <translation>Filtro</translation>
</message>
<message>
  <source>Where samples come from several depths, the one to use, in cm, such as 0-15.</source>
  <translation>Se as amostras vêm de várias profundidades, a que deve ser usada, em cm, como 0-15.</translation>
</message>
<message>
  <source>Unit of the depths</source>
  <translation>Unidade das profundidades</translation>
</message>
<message>
  <source>Of the table's depths. Automatic: as its header or its cells say, or else cm.</source>
  <translation>Das profundidades da tabela. Automática: como dizem seu cabeçalho ou suas células, ou então cm.</translation>
</message>
<message>
  <source>inches</source>
  <translation>polegadas</translation>
</message>
<message>
  <source>feet</source>
  <translation>pés</translation>
</message>
<message>
  <source>The rows to use, by the table's own columns, such as "Year" = 2024.</source>
  <translation>As linhas a usar, pelas colunas da própria tabela, como "Ano" = 2024.</translation>
</message>
<message>
  <source>Decimal separator</source>
  <translation>Separador decimal</translation>
</message>
<message>
  <source>For numbers stored as text. Needed only where 1,234 could be read two ways.</source>
  <translation>Para números guardados como texto. Necessário só quando 1,234 admite duas leituras.</translation>
</message>
<message>
  <source>Comma</source>
  <translation>Vírgula</translation>
</message>
<message>
  <source>Probability for the mean</source>
  <translation>Probabilidade para a média</translation>
</message>
<message>
  <source>Upper 95 % limit of the mean</source>
  <translation>Limite superior de 95 % da média</translation>
</message>
<message>
  <source>'{name}' cannot be read.</source>
  <translation>Não é possível ler '{name}'.</translation>
</message>
<message>
  <source>Keep a map's files together in one folder, or run again.</source>
  <translation>Mantenha os arquivos de um mapa juntos em uma pasta, ou execute de novo.</translation>
</message>
<message>
  <source>N</source>
  <translation>N</translation>
</message>
<message>
  <source>Client</source>
  <translation>Cliente</translation>
</message>
<message>
  <source>The farm or the client, for the head of each page.</source>
  <translation>A fazenda ou o cliente, para o cabeçalho de cada página.</translation>
</message>
<message>
  <source>Pages for the client</source>
  <translation>Páginas para o cliente</translation>
</message>
<message>
  <source>The maps on A4, with the parcels' hectares and figures.</source>
  <translation>Os mapas em A4, com os hectares e os números dos talhões.</translation>
</message>
<message>
  <source>Depth: {value}</source>
  <translation>Profundidade: {value}</translation>
</message>
<message>
  <source>Sampled: {value}</source>
  <translation>Amostragem: {value}</translation>
</message>
<message>
  <source>How far the true value typically is from the map.</source>
  <translation>Quanto o valor real costuma diferir do mapa.</translation>
</message>
<message>
  <source>Further cautions, which the report gives: {count}.</source>
  <translation>Outras ressalvas, que o relatório traz: {count}.</translation>
</message>
<message>
  <source>Samples: {count}</source>
  <translation>Amostras: {count}</translation>
</message>
<message>
  <source>Samples: {shown} of {count}</source>
  <translation>Amostras: {shown} de {count}</translation>
</message>
<message>
  <source>The parcels lie far apart, and are set in rows here.</source>
  <translation>Os talhões ficam distantes uns dos outros e estão dispostos em linhas aqui.</translation>
</message>
<message>
  <source>Drawn flat, at its mean: the samples do not show a pattern to rely on.</source>
  <translation>Desenhado uniforme, na sua média: as amostras não mostram um padrão confiável.</translation>
</message>
<message>
  <source>No boundaries were given: the outlines enclose the samples.</source>
  <translation>Não foram dados limites de talhões: os contornos envolvem as amostras.</translation>
</message>
<message>
  <source>A change is called real if its limits leave out zero; a smaller one may go unseen.</source>
  <translation>Uma mudança é dita real se os seus limites excluem o zero; uma menor pode passar despercebida.</translation>
</message>
<message>
  <source>Not sampled then, and carried over from other times: {parcels}.</source>
  <translation>Sem amostras na data, e estimados a partir de outras: {parcels}.</translation>
</message>
<message>
  <source>Change since {first}</source>
  <translation>Mudança desde {first}</translation>
</message>
<message>
  <source>Real?</source>
  <translation>Real?</translation>
</message>
<message>
  <source>Probability: {event}</source>
  <translation>Probabilidade: {event}</translation>
</message>
<message>
  <source>Probability that {event}</source>
  <translation>Probabilidade de {event}</translation>
</message>
<message>
  <source>a rise</source>
  <translation>aumento</translation>
</message>
<message>
  <source>a fall</source>
  <translation>queda</translation>
</message>
<message>
  <source>not shown</source>
  <translation>não demonstrada</translation>
</message>
<message>
  <source>SoilKrige needs the Python library scipy. On Debian or Ubuntu install the package python3-scipy; on Windows add python3-scipy in OSGeo4W Setup; elsewhere run 'python3 -m pip install scipy' with QGIS's Python. Then restart QGIS.</source>
  <translation>O SoilKrige precisa da biblioteca Python scipy. No Debian ou Ubuntu, instale o pacote python3-scipy; no Windows, adicione python3-scipy no OSGeo4W Setup; nos demais, execute 'python3 -m pip install scipy' com o Python do QGIS. Depois reinicie o QGIS.</translation>
</message>
<message>
  <source>Barriers: {count} segments of '{layer}' stop the correlation across them. The variogram uses only pairs that can see each other. Gaps narrower than {step} may count as closed.</source>
  <translation>Barreiras: {count} segmentos de '{layer}' interrompem a correlação através deles. O variograma usa apenas pares que se enxergam. Aberturas mais estreitas que {step} podem contar como fechadas.</translation>
</message>
<message>
  <source>No barrier of '{layer}' runs among the samples. Check its CRS and its filter.</source>
  <translation>Nenhuma barreira de '{layer}' passa entre as amostras. Confira seu SRC e seu filtro.</translation>
</message>
<message>
  <source>{count} samples lie in polygons of '{layer}' (feature ids {ids}). Each such polygon is mapped from its own samples.</source>
  <translation>{count} amostras estão em polígonos de '{layer}' (ids das feições: {ids}). Cada um desses polígonos é mapeado com as suas próprias amostras.</translation>
</message>
<message>
  <source>A linear drift cannot use the classes of {names}.</source>
  <translation>Uma deriva linear não pode usar as classes de {names}.</translation>
</message>
<message>
  <source>Set the use of covariates to automatic and leave the model, the formula and the known mean empty, or leave these covariates out.</source>
  <translation>Ponha o uso das covariáveis em automático e deixe vazios o modelo, a fórmula e a média conhecida, ou deixe estas covariáveis de fora.</translation>
</message>
<message>
  <source>'{name}' has cells of {codes}, far from its other values. They are taken as no data. Declare that in the layer's properties, under Transparency.</source>
  <translation>'{name}' tem células de {codes}, longe de seus outros valores. Elas são tomadas como sem dados. Declare isso nas propriedades da camada, em Transparência.</translation>
</message>
<message>
  <source>{count} entries of the covariate '{name}' are no numbers, and count as gaps.</source>
  <translation>{count} entradas da covariável '{name}' não são números e contam como lacunas.</translation>
</message>
<message>
  <source>Covariate fields are not known in the cells of a raster.</source>
  <translation>Os campos de covariáveis não são conhecidos nas células de um raster.</translation>
</message>
<message>
  <source>Give them as rasters or as a soil map, or estimate only at targets that have them.</source>
  <translation>Informe-os como rasters ou como mapa de solos, ou estime apenas em alvos que os tenham.</translation>
</message>
<message>
  <source>'{name}' has {count} bands, and only the first is used ({band}). To use another, save it as a raster of its own with GDAL's 'Rearrange bands', and add that.</source>
  <translation>'{name}' tem {count} bandas, e só a primeira é usada ({band}). Para usar outra, salve-a como um raster próprio com 'Reorganizar bandas', do GDAL, e acrescente-o.</translation>
</message>
<message>
  <source>map units</source>
  <translation>unidades do mapa</translation>
</message>
<message>
  <source>Coordinates cannot be converted from {source} to {target}.</source>
  <translation>Não é possível converter as coordenadas de {source} para {target}.</translation>
</message>
<message>
  <source>The layer's CRS is {crs}, in degrees, but coordinates such as ({x}, {y}) are not longitude and latitude.</source>
  <translation>O SRC da camada é {crs}, em graus, mas coordenadas como ({x}, {y}) não são longitude e latitude.</translation>
</message>
<message>
  <source>Assign the layer its true CRS, and check that x and y are not swapped.</source>
  <translation>Atribua à camada seu SRC verdadeiro, e confira se x e y não estão trocados.</translation>
</message>
<message>
  <source>The target CRS {crs} is not a map projection.</source>
  <translation>O SRC de destino {crs} não é uma projeção cartográfica.</translation>
</message>
<message>
  <source>Choose a projected CRS, or leave it empty.</source>
  <translation>Escolha um SRC projetado, ou deixe vazio.</translation>
</message>
<message>
  <source>The coordinates are longitude and latitude, so they are projected to {crs}.</source>
  <translation>As coordenadas são longitude e latitude, e por isso são projetadas para {crs}.</translation>
</message>
<message>
  <source>The layer has no CRS: its coordinates are taken as plain distances.</source>
  <translation>A camada não tem SRC: suas coordenadas são tomadas como distâncias simples.</translation>
</message>
<message>
  <source>Distances and outputs are in {crs}, unit: {unit}.</source>
  <translation>As distâncias e as saídas estão em {crs}, unidade: {unit}.</translation>
</message>
<message>
  <source>The layer has no CRS, and is taken to be in {crs}, unit: {unit}.</source>
  <translation>A camada não tem SRC e é considerada em {crs}, unidade: {unit}.</translation>
</message>
<message>
  <source>The coordinates look like degrees of longitude and latitude, but are not labelled so. If they are, assign the layer a geographic CRS such as EPSG:4326: distances are distorted otherwise.</source>
  <translation>As coordenadas parecem graus de longitude e latitude, mas não estão identificadas assim. Se forem, atribua à camada um SRC geográfico, como EPSG:4326: do contrário, as distâncias ficam distorcidas.</translation>
</message>
<message>
  <source>{crs} distorts distances: here by a factor of about {factor}. Set the target CRS to a local projection for true ranges and areas.</source>
  <translation>{crs} distorce as distâncias: aqui, por um fator de cerca de {factor}. Defina como SRC de destino uma projeção local, para ter alcances e áreas verdadeiros.</translation>
</message>
<message>
  <source>No layer is given for {name}.</source>
  <translation>Nenhuma camada foi informada para {name}.</translation>
</message>
<message>
  <source>Check that it exists and is of the right kind.</source>
  <translation>Confira se existe e se é do tipo certo.</translation>
</message>
<message>
  <source>The layer '{layer}' has no line with a length.</source>
  <translation>A camada '{layer}' não tem linha com comprimento.</translation>
</message>
<message>
  <source>Check its kind of geometry, its filter, its selection and its CRS.</source>
  <translation>Verifique seu tipo de geometria, seu filtro, sua seleção e seu SRC.</translation>
</message>
<message>
  <source>Features of '{layer}' without a length: {count} (feature ids {ids}).</source>
  <translation>Feições de '{layer}' sem comprimento: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>No map is given.</source>
  <translation>Nenhum mapa foi informado.</translation>
</message>
<message>
  <source>Of '{name}' and the first map only one has a CRS; they are taken to share it.</source>
  <translation>Entre '{name}' e o primeiro mapa, só um tem SRC; supõe-se que seja o mesmo.</translation>
</message>
<message>
  <source>These parcels are wholly covered by smaller ones, and are left out: {names}.</source>
  <translation>Estes talhões estão inteiramente cobertos por outros menores e ficam de fora: {names}.</translation>
</message>
<message>
  <source>The maps of several parcels are taken together, as: {names}.</source>
  <translation>Os mapas de vários talhões são tomados juntos, como: {names}.</translation>
</message>
<message>
  <source>'{variance}' is taken as the standard error of '{name}'.</source>
  <translation>'{variance}' é tido como o erro padrão de '{name}'.</translation>
</message>
<message>
  <source>'{variance}' is taken as the variance of '{name}'.</source>
  <translation>'{variance}' é tido como a variância de '{name}'.</translation>
</message>
<message>
  <source>It is not clear to which map each variance belongs.</source>
  <translation>Não está claro a que mapa pertence cada variância.</translation>
</message>
<message>
  <source>Give one for each map, in the same order, or put the map's name in its name.</source>
  <translation>Forneça uma para cada mapa, na mesma ordem, ou inclua no nome dela o nome do mapa.</translation>
</message>
<message>
  <source>The maps are read on square cells of {size}, at most 2 million.</source>
  <translation>Os mapas são lidos em células quadradas de {size}, no máximo 2 milhões.</translation>
</message>
<message>
  <source>Of so many cells, only those that cover the maps are taken.</source>
  <translation>De tantas células, só são tomadas as que cobrem os mapas.</translation>
</message>
<message>
  <source>Maps are read on at most 2 million cells, and these are more.</source>
  <translation>Os mapas são lidos em no máximo 2 milhões de células, e estas são mais.</translation>
</message>
<message>
  <source>Align to a coarser raster, or to none.</source>
  <translation>Alinhe a um raster mais grosseiro, ou a nenhum.</translation>
</message>
<message>
  <source>The parcels are named by their feature ids.</source>
  <translation>Os talhões são nomeados pelos ids das feições.</translation>
</message>
<message>
  <source>Polygons of the same name are mapped as one parcel: {names}.</source>
  <translation>Polígonos de mesmo nome são mapeados como um só talhão: {names}.</translation>
</message>
<message>
  <source>Dropped, without a position</source>
  <translation>Descartadas, sem posição</translation>
</message>
<message>
  <source>No feature of '{layer}' has a position.</source>
  <translation>Nenhuma feição de '{layer}' tem posição.</translation>
</message>
<message>
  <source>For a text file, check the X and Y fields and the decimal separator it was loaded with.</source>
  <translation>Em um arquivo de texto, confira os campos X e Y e o separador decimal com que foi carregado.</translation>
</message>
<message>
  <source>Further points of multipoints, each given its feature's value</source>
  <translation>Pontos adicionais de multipontos, cada um com o valor de sua feição</translation>
</message>
<message>
  <source>Dropped, outside the working CRS</source>
  <translation>Descartadas, fora do SRC de trabalho</translation>
</message>
<message>
  <source>No sample can be placed in the working CRS.</source>
  <translation>Nenhuma amostra pode ser posicionada no SRC de trabalho.</translation>
</message>
<message>
  <source>Dropped, stray at (0, 0), far from the survey</source>
  <translation>Descartadas, perdidas em (0, 0), longe do levantamento</translation>
</message>
<message>
  <source>Dropped, stray far from the survey</source>
  <translation>Descartadas, isoladas longe do levantamento</translation>
</message>
<message>
  <source>The layer '{layer}' is a table without geometry.</source>
  <translation>A camada '{layer}' é uma tabela sem geometria.</translation>
</message>
<message>
  <source>Make points of it first, with 'Read a laboratory sheet'.</source>
  <translation>Converta-a antes em pontos, com 'Ler planilha de laboratório'.</translation>
</message>
<message>
  <source>The layer '{layer}' holds lines or polygons, not points.</source>
  <translation>A camada '{layer}' contém linhas ou polígonos, e não pontos.</translation>
</message>
<message>
  <source>Choose a point layer, or make one with 'Centroids'.</source>
  <translation>Escolha uma camada de pontos, ou crie uma com 'Centroides'.</translation>
</message>
<message>
  <source>The layer '{layer}' has no polygon with an area.</source>
  <translation>A camada '{layer}' não tem polígono com área.</translation>
</message>
<message>
  <source>Choose a polygon layer, and check its filter, its selection and its CRS.</source>
  <translation>Escolha uma camada de polígonos, e confira seu filtro, sua seleção e seu SRC.</translation>
</message>
<message>
  <source>Features of '{layer}' without an area: {count} (feature ids {ids}).</source>
  <translation>Feições de '{layer}' sem área: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Invalid polygons of '{layer}', repaired: {count} (feature ids {ids}).</source>
  <translation>Polígonos inválidos de '{layer}', corrigidos: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>it is a '{kind}' layer, not a file</source>
  <translation>é uma camada '{kind}', não um arquivo</translation>
</message>
<message>
  <source>The covariate '{name}' cannot be read: {reason}.</source>
  <translation>Não é possível ler a covariável '{name}': {reason}.</translation>
</message>
<message>
  <source>Save it as a GeoTIFF and use that.</source>
  <translation>Salve-a como GeoTIFF e use esse arquivo.</translation>
</message>
<message>
  <source>Reading the samples</source>
  <translation>Lendo as amostras</translation>
</message>
<message>
  <source>Left out, from other depths than {depth}: {count} (feature ids {rows}).</source>
  <translation>Deixadas de fora, de outras profundidades que não {depth}: {count} (ids de feição {rows}).</translation>
</message>
<message>
  <source>The field '{field}' holds no dates, years or numbers.</source>
  <translation>O campo '{field}' não contém datas, anos nem números.</translation>
</message>
<message>
  <source>Dropped, without a readable time in '{field}': {count} (feature ids {rows}).</source>
  <translation>Descartadas, sem época legível em '{field}': {count} (ids das feições {rows}).</translation>
</message>
<message>
  <source>No site is visited twice in a day, so the time of day is not used.</source>
  <translation>Nenhum local é visitado duas vezes no mesmo dia, por isso a hora não é usada.</translation>
</message>
<message>
  <source>The samples are polygons, so they have their areas already.</source>
  <translation>As amostras são polígonos, e portanto já têm suas áreas.</translation>
</message>
<message>
  <source>Leave '{name}' empty.</source>
  <translation>Deixe '{name}' vazio.</translation>
</message>
<message>
  <source>'{layer}': {read} samples read, {dropped} dropped, {merged} merged, {used} sites used.</source>
  <translation>'{layer}': {read} amostras lidas, {dropped} descartadas, {merged} reunidas, {used} locais usados.</translation>
</message>
<message>
  <source>'{layer}': {read} horizons read, {dropped} dropped, {used} profiles used.</source>
  <translation>'{layer}': {read} horizontes lidos, {dropped} descartados, {used} perfis usados.</translation>
</message>
<message>
  <source>'{layer}': {read} samples read, {dropped} dropped, {used} sites used.</source>
  <translation>'{layer}': {read} amostras lidas, {dropped} descartadas, {used} locais usados.</translation>
</message>
<message>
  <source>The samples lie on one line, so they say little about the land to either side.</source>
  <translation>As amostras estão em uma só linha, e pouco dizem sobre o terreno dos dois lados.</translation>
</message>
<message>
  <source>'{name}' is in an old or other format, or has a password.</source>
  <translation>'{name}' está em formato antigo ou diferente, ou tem senha.</translation>
</message>
<message>
  <source>Save it as XLSX, ODS or CSV; or add it to the project, and use that layer.</source>
  <translation>Salve-o como XLSX, ODS ou CSV; ou adicione-o ao projeto e use essa camada.</translation>
</message>
<message>
  <source>{count} samples are bulked over polygons of '{layer}', typically {side} {unit} across, and {points} are taken at points.</source>
  <translation>{count} amostras são compostas sobre polígonos de '{layer}', com largura típica de {side} {unit}, e {points} são pontuais.</translation>
</message>
<message>
  <source>No sample lies in a polygon of '{layer}'.</source>
  <translation>Nenhuma amostra está em um polígono de '{layer}'.</translation>
</message>
<message>
  <source>Put each bulked sample inside its polygon, and check the CRS of both.</source>
  <translation>Ponha cada amostra composta dentro do seu polígono e confira o SRC de ambos.</translation>
</message>
<message>
  <source>Samples in more than one polygon of '{layer}', given the smallest: {count} (feature ids {ids}).</source>
  <translation>Amostras em mais de um polígono de '{layer}', atribuídas ao menor: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Samples that share a polygon of '{layer}', averaged as repeats of its mean: {count} (feature ids {ids}).</source>
  <translation>Amostras que dividem um polígono de '{layer}', tomadas como repetições da sua média: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Coincident, averaged at their site</source>
  <translation>Coincidentes, reunidas pela média em seu local</translation>
</message>
<message>
  <source>Far from the main survey, kept but left out of the fit and the default extent</source>
  <translation>Longe do levantamento principal, mantidas, mas fora do ajuste e da extensão padrão</translation>
</message>
<message>
  <source>Dropped, where '{name}' has no value</source>
  <translation>Descartadas, onde '{name}' não tem valor</translation>
</message>
<message>
  <source>The covariates do not cover the samples.</source>
  <translation>As covariáveis não cobrem as amostras.</translation>
</message>
<message>
  <source>Check their extent and their CRS.</source>
  <translation>Confira sua extensão e seu SRC.</translation>
</message>
<message>
  <source>'{field}' is wholly non-detects: all {count} results are below {limit}.</source>
  <translation>'{field}' só tem não detectados: todos os {count} resultados estão abaixo de {limit}.</translation>
</message>
<message>
  <source>There is no pattern to map. Report it as below the detection limit.</source>
  <translation>Não há padrão a mapear. Relate-o como abaixo do limite de detecção.</translation>
</message>
<message>
  <source>X and Y are swapped in rows {rows}; they are put right.</source>
  <translation>X e Y estão trocados nas linhas {rows}; isso foi corrigido.</translation>
</message>
<message>
  <source>The coordinates are degrees, so they are taken as {crs}, not as the CRS given.</source>
  <translation>As coordenadas são graus, por isso são tidas como {crs}, e não como o SRC informado.</translation>
</message>
<message>
  <source>The coordinates are taken as degrees in {crs}. If not, set the table's CRS.</source>
  <translation>As coordenadas são tidas como graus em {crs}. Se não forem, defina o SRC da tabela.</translation>
</message>
<message>
  <source>The table does not say which CRS such as ({x}, {y}) is in, so the points have none. Set the table's CRS to put them in their place on a map.</source>
  <translation>A tabela não diz em que SRC estão coordenadas como ({x}, {y}), por isso os pontos ficam sem SRC. Defina o SRC da tabela para situá-los em um mapa.</translation>
</message>
<message>
  <source>'{x}' and '{y}' fit {crs} only the other way round, so they are swapped.</source>
  <translation>'{x}' e '{y}' só cabem em {crs} na ordem inversa, por isso foram trocados.</translation>
</message>
<message>
  <source>The table's CRS is {crs}, in degrees, but ({x}, {y}) is no longitude and latitude.</source>
  <translation>O SRC da tabela é {crs}, em graus, mas ({x}, {y}) não é longitude e latitude.</translation>
</message>
<message>
  <source>Choose the projected CRS in which the places were measured.</source>
  <translation>Escolha o SRC projetado em que as posições foram medidas.</translation>
</message>
<message>
  <source>The points lie outside the area for which {crs} is meant. Check the table's CRS.</source>
  <translation>Os pontos ficam fora da área a que {crs} se destina. Verifique o SRC da tabela.</translation>
</message>
<message>
  <source>The points lie around {place}.</source>
  <translation>Os pontos ficam em torno de {place}.</translation>
</message>
<message>
  <source>'{table}': {count} rows, with X in '{x}' and Y in '{y}'.</source>
  <translation>'{table}': {count} linhas, com X em '{x}' e Y em '{y}'.</translation>
</message>
<message>
  <source>The filter cannot be applied: {reason}.</source>
  <translation>O filtro não pode ser aplicado: {reason}.</translation>
</message>
<message>
  <source>Write such as "Year" = 2024, or "Field" = 'North'.</source>
  <translation>Escreva, por exemplo, "Ano" = 2024, ou "Talhão" = 'Norte'.</translation>
</message>
<message>
  <source>Left out by the filter: {count} (feature ids {rows}).</source>
  <translation>Deixadas de fora pelo filtro: {count} (ids de feição {rows}).</translation>
</message>
<message>
  <source>The targets '{layer}' are lines.</source>
  <translation>Os alvos '{layer}' são linhas.</translation>
</message>
<message>
  <source>Make points with 'Points along geometry', or polygons with 'Buffer'.</source>
  <translation>Crie pontos com 'Pontos ao longo da geometria', ou polígonos com 'Buffer'.</translation>
</message>
<message>
  <source>The layer '{layer}' has no point or polygon to estimate.</source>
  <translation>A camada '{layer}' não tem ponto nem polígono a estimar.</translation>
</message>
<message>
  <source>Check its filter, its selection and its CRS.</source>
  <translation>Confira seu filtro, sua seleção e seu SRC.</translation>
</message>
<message>
  <source>Targets in '{layer}' without a place, left empty: {count} (feature ids {ids}).</source>
  <translation>Alvos de '{layer}' sem posição, deixados vazios: {count} (ids das feições: {ids}).</translation>
</message>
<message>
  <source>Cleaning</source>
  <translation>Filtragem</translation>
</message>
<message>
  <source>{field}, before and after, on one scale.</source>
  <translation>{field}, antes e depois, na mesma escala.</translation>
</message>
<message>
  <source>Each removed reading has the first reason in the table that applies to it.</source>
  <translation>Cada leitura removida tem o primeiro motivo da tabela que se aplica a ela.</translation>
</message>
<message>
  <source>Validation is of points. Means over blocks or polygons have smaller errors.</source>
  <translation>A validação é de pontos. Médias em blocos ou polígonos têm erros menores.</translation>
</message>
<message>
  <source>from {low} to {high}</source>
  <translation>de {low} a {high}</translation>
</message>
<message>
  <source>Mean of the map</source>
  <translation>Média do mapa</translation>
</message>
<message>
  <source>Standard error over the map</source>
  <translation>Erro padrão no mapa</translation>
</message>
<message>
  <source>Sampled sites</source>
  <translation>Locais amostrados</translation>
</message>
<message>
  <source>Dots mark the samples.</source>
  <translation>Os pontos marcam as amostras.</translation>
</message>
<message>
  <source>Outlines mark the bulked samples, and dots any others.</source>
  <translation>Os contornos marcam as amostras compostas, e os pontos, as demais.</translation>
</message>
<message>
  <source>95 % upper limit</source>
  <translation>Limite superior de 95 %</translation>
</message>
<message>
  <source>Left: the best estimate. Right: its standard error, which is how far off it is likely to be. If the errors are honest, two estimates in three are nearer to the truth than that.</source>
  <translation>À esquerda: a melhor estimativa. À direita: seu erro padrão, isto é, quanto ela provavelmente erra. Se os erros são fiéis, duas em cada três estimativas ficam mais perto da verdade do que isso.</translation>
</message>
<message>
  <source>Nugget</source>
  <translation>Pepita</translation>
</message>
<message>
  <source>Spatial pattern</source>
  <translation>Padrão espacial</translation>
</message>
<message>
  <source>Slopes on covariates</source>
  <translation>Efeitos lineares das covariáveis</translation>
</message>
<message>
  <source>Levels of classes</source>
  <translation>Níveis das classes</translation>
</message>
<message>
  <source>Curved responses</source>
  <translation>Respostas curvas</translation>
</message>
<message>
  <source>Interactions</source>
  <translation>Interações</translation>
</message>
<message>
  <source>Effects that change across the survey</source>
  <translation>Efeitos que mudam ao longo do levantamento</translation>
</message>
<message>
  <source>What the covariates add</source>
  <translation>O que as covariáveis acrescentam</translation>
</message>
<message>
  <source>Leaving out one sample at a time</source>
  <translation>Deixando de fora uma amostra por vez</translation>
</message>
<message>
  <source>RMSE of {variable}</source>
  <translation>RMSE de {variable}</translation>
</message>
<message>
  <source>Kriging without covariates</source>
  <translation>Krigagem sem covariáveis</translation>
</message>
<message>
  <source>With the covariates</source>
  <translation>Com as covariáveis</translation>
</message>
<message>
  <source>Gain (%)</source>
  <translation>Ganho (%)</translation>
</message>
<message>
  <source>Term</source>
  <translation>Termo</translation>
</message>
<message>
  <source>Share of the variance (%)</source>
  <translation>Parcela da variância (%)</translation>
</message>
<message>
  <source>{count} others</source>
  <translation>outras {count}</translation>
</message>
<message>
  <source>Each covariate's share of what they explain together. Alike ones split theirs.</source>
  <translation>A parte de cada covariável no que elas explicam juntas. As parecidas dividem a sua.</translation>
</message>
<message>
  <source>Covariate</source>
  <translation>Covariável</translation>
</message>
<message>
  <source>The mean as one covariate changes and the others stay as at the samples. Ticks mark the samples. These are associations, not causes.</source>
  <translation>A média quando uma covariável muda e as outras ficam como nas amostras. Os traços marcam as amostras. São associações, não causas.</translation>
</message>
<message>
  <source>Above 1, in red, the covariates are unlike those at any sample: {share} % of the places.</source>
  <translation>Acima de 1, em vermelho, as covariáveis diferem das de qualquer amostra: {share} % dos locais.</translation>
</message>
<message>
  <source>The mean was learnt from {count} covariates: {forest} % of it by extremely randomised trees, and the rest as shrunk linear, class and smooth effects. What it left was kriged, with the variogram {formula}, fitted by REML together with those effects.</source>
  <translation>A média foi aprendida de {count} covariáveis: {forest} % dela por árvores extremamente aleatorizadas, e o resto como efeitos lineares, de classe e suaves, com encolhimento. O que restou foi krigado, com o variograma {formula}, ajustado por REML junto com esses efeitos.</translation>
</message>
<message>
  <source>Novelty of the covariates</source>
  <translation>Novidade das covariáveis</translation>
</message>
<message>
  <source>The variable {field} was measured at {count} sites, a median {spacing} {unit} from their nearest neighbours. The values ran from {low} to {high} (mean {mean}, median {median}, standard deviation {deviation}, skewness {skewness}).</source>
  <translation>A variável {field} foi medida em {count} locais, a uma distância mediana de {spacing} {unit} dos vizinhos mais próximos. Os valores foram de {low} a {high} (média {mean}, mediana {median}, desvio padrão {deviation}, assimetria {skewness}).</translation>
</message>
<message>
  <source>Of those values, {count} were only limits. These figures count a non-detect as half its limit; in the analysis the limits were inequalities, fitted by expectation propagation.</source>
  <translation>Desses valores, {count} eram apenas limites. Estes números contam um não detectado como metade do seu limite; na análise, os limites foram desigualdades, ajustadas por propagação de esperanças.</translation>
</message>
<message>
  <source>Spatial outliers in validation numbered {count}, and were retained.</source>
  <translation>Os valores atípicos espaciais na validação foram {count}, e foram mantidos.</translation>
</message>
<message>
  <source>Validation showed no spatial outliers.</source>
  <translation>A validação não mostrou valores atípicos espaciais.</translation>
</message>
<message>
  <source>The variable {variable} was taken to be a Gaussian field.</source>
  <translation>A variável {variable} foi considerada um campo gaussiano.</translation>
</message>
<message>
  <source>The values were not transformed.</source>
  <translation>Os valores não foram transformados.</translation>
</message>
<message>
  <source>The analysis was done on {variable} (skewness {skewness}), and the results were back-transformed with a correction for bias.</source>
  <translation>A análise foi feita com {variable} (assimetria {skewness}), e os resultados foram retransformados com correção de viés.</translation>
</message>
<message>
  <source>The experimental variogram was computed with the estimator of {estimator} in {lags} {unit}.</source>
  <translation>O variograma experimental foi calculado com o estimador de {estimator} em {lags} {unit}.</translation>
</message>
<message>
  <source>Of {count} shapes compared, the model {formula} was chosen, fitted by {method}.</source>
  <translation>Entre {count} formas comparadas, foi escolhido o modelo {formula}, ajustado por {method}.</translation>
</message>
<message>
  <source>The model {formula} was fitted by {method}.</source>
  <translation>O modelo {formula} foi ajustado por {method}.</translation>
</message>
<message>
  <source>Each structure is given by its own sill and its distance parameter.</source>
  <translation>Cada estrutura é dada por seu patamar parcial e seu parâmetro de distância.</translation>
</message>
<message>
  <source>The covariance was multiplied by a correlation that vanishes across the barriers. Each side had a random level, of variance {variance}.</source>
  <translation>A covariância foi multiplicada por uma correlação que se anula através das barreiras. Cada lado teve um nível aleatório, de variância {variance}.</translation>
</message>
<message>
  <source>{count} samples were means over areas. The model was that of points, and was averaged over those areas (area-to-point kriging).</source>
  <translation>{count} amostras eram médias de áreas. O modelo foi o de pontos, e tomou-se sua média sobre essas áreas (krigagem de área para ponto).</translation>
</message>
<message>
  <source>The variances were scaled by the held-out errors of nearby samples.</source>
  <translation>As variâncias foram escalonadas pelos erros de validação das amostras próximas.</translation>
</message>
<message>
  <source>Random offsets between passes, of variance {variance}, were filtered out.</source>
  <translation>Desvios aleatórios entre passadas, de variância {variance}, foram filtrados.</translation>
</message>
<message>
  <source>The drift of {variable} was {equation}.</source>
  <translation>A deriva de {variable} foi {equation}.</translation>
</message>
<message>
  <source>x and y are measured from ({x}, {y}).</source>
  <translation>x e y são medidos a partir de ({x}, {y}).</translation>
</message>
<message>
  <source>kriging with a mean learnt from covariates</source>
  <translation>krigagem com média aprendida de covariáveis</translation>
</message>
<message>
  <source>kriging with a trend and external drift</source>
  <translation>krigagem com tendência e deriva externa</translation>
</message>
<message>
  <source>kriging with external drift</source>
  <translation>krigagem com deriva externa</translation>
</message>
<message>
  <source>universal kriging</source>
  <translation>krigagem universal</translation>
</message>
<message>
  <source>ordinary kriging</source>
  <translation>krigagem ordinária</translation>
</message>
<message>
  <source>simple kriging</source>
  <translation>krigagem simples</translation>
</message>
<message>
  <source>over polygons</source>
  <translation>em polígonos</translation>
</message>
<message>
  <source>at points</source>
  <translation>em pontos</translation>
</message>
<message>
  <source>over square blocks of side {size} {unit}</source>
  <translation>em blocos quadrados de {size} {unit} de lado</translation>
</message>
<message>
  <source>Estimates and their variances were obtained by {kriging} {where}, using {search}.</source>
  <translation>As estimativas e suas variâncias foram obtidas por {kriging} {where}, usando {search}.</translation>
</message>
<message>
  <source>The estimates were mapped on a grid of {size} {unit}.</source>
  <translation>As estimativas foram mapeadas numa grade de {size} {unit}.</translation>
</message>
<message>
  <source>In validation each site was left out with its neighbours, by nearest-neighbour distance matching (Milà and others 2022, Methods in Ecology and Evolution 13, 1304–1316).</source>
  <translation>Na validação, cada local foi deixado de fora com seus vizinhos, por pareamento das distâncias ao vizinho mais próximo (Milà e outros 2022, Methods in Ecology and Evolution 13, 1304–1316).</translation>
</message>
<message>
  <source>Validation ({scheme}) gave a mean error of {me}, a mean squared error of {mse} and a mean squared deviation ratio of {msdr}.</source>
  <translation>A validação ({scheme}) deu erro médio de {me}, erro quadrático médio de {mse} e razão média dos desvios quadráticos de {msdr}.</translation>
</message>
<message>
  <source>The computations were done with SoilKrige {version} in QGIS, following Oliver and Webster (2014, Catena 113, 56–69).</source>
  <translation>Os cálculos foram feitos com o SoilKrige {version} no QGIS, segundo Oliver e Webster (2014, Catena 113, 56–69).</translation>
</message>
<message>
  <source>Writing the report</source>
  <translation>Escrevendo o relatório</translation>
</message>
<message>
  <source>The report has no figures, because matplotlib is not installed.</source>
  <translation>O relatório não tem figuras, porque o matplotlib não está instalado.</translation>
</message>
<message>
  <source>A figure could not be drawn: {reason}</source>
  <translation>Não foi possível desenhar uma figura: {reason}</translation>
</message>
<message>
  <source>What was understood</source>
  <translation>O que foi entendido</translation>
</message>
<message>
  <source>Columns of '{table}'</source>
  <translation>Colunas de '{table}'</translation>
</message>
<message>
  <source>Role</source>
  <translation>Papel</translation>
</message>
<message>
  <source>No row was left out.</source>
  <translation>Nenhuma linha foi deixada de fora.</translation>
</message>
<message>
  <source>Also note</source>
  <translation>Note também</translation>
</message>
<message>
  <source>Samples and choices</source>
  <translation>Amostras e escolhas</translation>
</message>
<message>
  <source>Methods paragraph</source>
  <translation>Parágrafo de métodos</translation>
</message>
<message>
  <source>The evidence, for whoever checks this work. Click a heading to open it.</source>
  <translation>As evidências, para quem for conferir este trabalho. Clique num título para abri-lo.</translation>
</message>
<message>
  <source>Probabilities</source>
  <translation>Probabilidades</translation>
</message>
<message>
  <source>The probability of each event, from 0 (surely not) to 1 (surely).</source>
  <translation>A probabilidade de cada evento, de 0 (certamente não) a 1 (certamente).</translation>
</message>
<message>
  <source>Only the first twelve thresholds or commonest classes are shown.</source>
  <translation>Só são mostrados os doze primeiros limiares ou as doze classes mais comuns.</translation>
</message>
<message>
  <source>Predicted {field}</source>
  <translation>{field} predito</translation>
</message>
<message>
  <source>Observed {field}</source>
  <translation>{field} observado</translation>
</message>
<message>
  <source>The estimates, on one colour scale.</source>
  <translation>As estimativas, numa só escala de cores.</translation>
</message>
<message>
  <source>Change since {time}</source>
  <translation>Variação desde {time}</translation>
</message>
<message>
  <source>none shown</source>
  <translation>não demonstrada</translation>
</message>
<message>
  <source>Change from {first} to {last}</source>
  <translation>Variação de {first} a {last}</translation>
</message>
<message>
  <source>Left: the last map less the first. Right: the probability that a sample there would show a rise; near 0.5 the direction is unknown. Means over parcels are known better.</source>
  <translation>À esquerda: o último mapa menos o primeiro. À direita: a probabilidade de que uma amostra ali mostre aumento; perto de 0,5 o sentido é desconhecido. As médias por talhão são mais bem conhecidas.</translation>
</message>
<message>
  <source>Variogram in space and time</source>
  <translation>Variograma no espaço e no tempo</translation>
</message>
<message>
  <source>Time apart</source>
  <translation>Intervalo de tempo</translation>
</message>
<message>
  <source>Dots are semivariances of pairs of samples, and lines the model's for the same pairs. The less that grows with time at one place, the more an old survey says of a new one.</source>
  <translation>Os pontos são semivariâncias de pares de amostras, e as linhas as do modelo para os mesmos pares. Quanto menos ela cresce com o tempo num mesmo local, mais um levantamento antigo diz sobre um novo.</translation>
</message>
<message>
  <source>In space</source>
  <translation>No espaço</translation>
</message>
<message>
  <source>In time</source>
  <translation>No tempo</translation>
</message>
<message>
  <source>This tests the maps: places that were never sampled.</source>
  <translation>Isto testa os mapas: locais nunca amostrados.</translation>
</message>
<message>
  <source>This tests the filling of a gap: the site's own samples of other times are used.</source>
  <translation>Isto testa o preenchimento de uma falha: usam-se as amostras do próprio local em outras épocas.</translation>
</message>
<message>
  <source>The variable {field} was measured in {count} samples at {sites} sites, at {times} times from {first} to {last}. The covariance of {variable} was modelled as a sum of terms in space and time. Changes were kriged from all surveys together, with their joint errors. Single visits, held out, were predicted with an RMSE of {rmse}.</source>
  <translation>A variável {field} foi medida em {count} amostras de {sites} locais, em {times} épocas de {first} a {last}. A covariância de {variable} foi modelada como uma soma de termos no espaço e no tempo. As variações foram krigadas a partir de todos os levantamentos juntos, com seus erros conjuntos. Visitas isoladas, retiradas, foram preditas com RMSE de {rmse}.</translation>
</message>
<message>
  <source>The model was fitted by {method}.</source>
  <translation>O modelo foi ajustado por {method}.</translation>
</message>
<message>
  <source>The mean curve down the profile</source>
  <translation>A curva média ao longo do perfil</translation>
</message>
<message>
  <source>Shared by all places at a time</source>
  <translation>Comum a todos os locais numa época</translation>
</message>
<message>
  <source>Changing in space and time</source>
  <translation>Variável no espaço e no tempo</translation>
</message>
<message>
  <source>Lasting at a place</source>
  <translation>Permanente num local</translation>
</message>
<message>
  <source>Structure</source>
  <translation>Estrutura</translation>
</message>
<message>
  <source>Range parameter</source>
  <translation>Parâmetro de alcance</translation>
</message>
<message>
  <source>Effective range</source>
  <translation>Alcance efetivo</translation>
</message>
<message>
  <source>zonal</source>
  <translation>zonal</translation>
</message>
<message>
  <source>Ratio</source>
  <translation>Razão</translation>
</message>
<message>
  <source>Total sill</source>
  <translation>Patamar total</translation>
</message>
<message>
  <source>The experimental variogram, with its numbers of pairs, and the model.</source>
  <translation>O variograma experimental, com seus números de pares, e o modelo.</translation>
</message>
<message>
  <source>The curve includes the mean variance of the measurement errors.</source>
  <translation>A curva inclui a variância média dos erros de medição.</translation>
</message>
<message>
  <source>The curve is for points. The dots are from bulked samples, which vary less, so they lie below it.</source>
  <translation>A curva é para pontos. As bolinhas vêm de amostras compostas, que variam menos, e por isso ficam abaixo dela.</translation>
</message>
<message>
  <source>The curve is scaled to held-out errors, so it may lie above these residuals.</source>
  <translation>A curva é escalonada pelos erros de validação, e por isso pode ficar acima destes resíduos.</translation>
</message>
<message>
  <source>Beside it is the variogram by direction, clockwise from north.</source>
  <translation>Ao lado está o variograma por direção, em sentido horário a partir do norte.</translation>
</message>
<message>
  <source>The model levels off far beyond these lags. The samples fix its slope, which is what kriging needs, but hardly its sill or its range.</source>
  <translation>O modelo se estabiliza muito além destas distâncias. As amostras fixam sua inclinação, que é o que a krigagem precisa, mas mal fixam seu patamar ou seu alcance.</translation>
</message>
<message>
  <source>REML fits the samples, not these points: it follows the short lags, which govern kriging, and may part from the long ones.</source>
  <translation>O REML ajusta as amostras, e não estes pontos: segue as distâncias curtas, que governam a krigagem, e pode se afastar nas longas.</translation>
</message>
<message>
  <source>Drift of {variable}</source>
  <translation>Deriva de {variable}</translation>
</message>
<message>
  <source>Coefficient</source>
  <translation>Coeficiente</translation>
</message>
<message>
  <source>Constant</source>
  <translation>Constante</translation>
</message>
<message>
  <source>Left: points near the 1:1 line are well predicted. Right: points on the line mean that the stated errors match the real ones.</source>
  <translation>À esquerda: pontos perto da linha 1:1 são bem preditos. À direita: pontos sobre a linha indicam que os erros declarados correspondem aos reais.</translation>
</message>
<message>
  <source>Mean squared error (MSE)</source>
  <translation>Erro quadrático médio (MSE)</translation>
</message>
<message>
  <source>small</source>
  <translation>pequeno</translation>
</message>
<message>
  <source>RMSE that the variances state</source>
  <translation>RMSE que as variâncias declaram</translation>
</message>
<message>
  <source>MSE of {variable}</source>
  <translation>MSE de {variable}</translation>
</message>
<message>
  <source>Ideal</source>
  <translation>Ideal</translation>
</message>
<message>
  <source>The deviation ratios are taken on the transformed scale.</source>
  <translation>As razões de desvio são calculadas na escala transformada.</translation>
</message>
<message>
  <source>What carries the map</source>
  <translation>O que sustenta o mapa</translation>
</message>
<message>
  <source>Shares of the variation among the samples, on the model's scale: {shares}.</source>
  <translation>Parcelas da variação entre as amostras, na escala do modelo: {shares}.</translation>
</message>
<message>
  <source>Scale</source>
  <translation>Escala</translation>
</message>
<message>
  <source>Weight in the estimate (%)</source>
  <translation>Peso na estimativa (%)</translation>
</message>
<message>
  <source>Probability (%)</source>
  <translation>Probabilidade (%)</translation>
</message>
<message>
  <source>The way back was corrected so that held-out samples keep their mean.</source>
  <translation>A retrotransformação foi corrigida para que as amostras retidas mantenham a sua média.</translation>
</message>
<message>
  <source>The estimate is the mean of kriging on several scales with the same weights, each corrected so that held-out samples keep their mean. The variogram and the limits are those of the most probable scale.</source>
  <translation>A estimativa é a média da krigagem em várias escalas com os mesmos pesos, cada uma corrigida para que as amostras retidas mantenham a sua média. O variograma e os limites são os da escala mais provável.</translation>
</message>
<message>
  <source>The polygons were changed after the run, so its figures are left out.</source>
  <translation>Os polígonos foram alterados após a execução; por isso os seus números são omitidos.</translation>
</message>
<message>
  <source>The verdict stored with '{layer}' is that of another map.</source>
  <translation>O parecer guardado com '{layer}' é o de outro mapa.</translation>
</message>
<message>
  <source>Run the algorithm again.</source>
  <translation>Execute o algoritmo de novo.</translation>
</message>
<message>
  <source>Change to {time}</source>
  <translation>Variação até {time}</translation>
</message>
<message>
  <source>Variance of the change to {time}</source>
  <translation>Variância da variação até {time}</translation>
</message>
<message>
  <source>P(rise to {time})</source>
  <translation>P(aumento até {time})</translation>
</message>
<message>
  <source>A contour interval of {interval} gives more than {limit} levels.</source>
  <translation>Um intervalo de {interval} entre isolinhas dá mais de {limit} níveis.</translation>
</message>
<message>
  <source>Use a wider interval, or leave it empty.</source>
  <translation>Use um intervalo maior, ou deixe vazio.</translation>
</message>
<message>
  <source>another program has it locked</source>
  <translation>outro programa o bloqueou</translation>
</message>
<message>
  <source>its list of CRSs changed during the run</source>
  <translation>sua lista de SRCs mudou durante a execução</translation>
</message>
<message>
  <source>Only the targets are estimated.</source>
  <translation>Só os alvos são estimados.</translation>
</message>
<message>
  <source>The block size is ignored: each polygon is its own block.</source>
  <translation>O tamanho do bloco é ignorado: cada polígono é seu próprio bloco.</translation>
</message>
<message>
  <source>Contours are drawn every {interval}.</source>
  <translation>As isolinhas são traçadas a cada {interval}.</translation>
</message>
<message>
  <source>{field} contours</source>
  <translation>Isolinhas de {field}</translation>
</message>
<message>
  <source>No cell could be estimated.</source>
  <translation>Nenhuma célula pôde ser estimada.</translation>
</message>
<message>
  <source>The targets' own field '{old}' is kept as '{new}'.</source>
  <translation>O campo '{old}' dos próprios alvos é mantido como '{new}'.</translation>
</message>
<message>
  <source>Above 1 where the covariates that matter are unlike those at any sample.</source>
  <translation>Acima de 1 onde as covariáveis que importam diferem das de qualquer amostra.</translation>
</message>
<message>
  <source>No effect of a covariate was learnt, so the novelty is 0 everywhere.</source>
  <translation>Nenhum efeito de covariável foi aprendido, e por isso a novidade é 0 em toda parte.</translation>
</message>
<message>
  <source>The output '{path}' would overwrite an input.</source>
  <translation>A saída '{path}' sobrescreveria uma entrada.</translation>
</message>
<message>
  <source>Choose another name for the output.</source>
  <translation>Escolha outro nome para a saída.</translation>
</message>
<message>
  <source>A layer cannot be added to '{path}' without replacing the file.</source>
  <translation>Não é possível acrescentar uma camada a '{path}' sem substituir o arquivo.</translation>
</message>
<message>
  <source>Use a GeoPackage, or a new file.</source>
  <translation>Use um GeoPackage, ou um arquivo novo.</translation>
</message>
<message>
  <source>The output '{path}' would replace a layer with unsaved edits.</source>
  <translation>A saída '{path}' substituiria uma camada com edições não salvas.</translation>
</message>
<message>
  <source>Choose another name for the output, or discard the edits.</source>
  <translation>Escolha outro nome para a saída, ou descarte as edições.</translation>
</message>
<message>
  <source>Two different outputs would be written to '{path}'.</source>
  <translation>Duas saídas diferentes seriam gravadas em '{path}'.</translation>
</message>
<message>
  <source>Give each output its own name.</source>
  <translation>Dê a cada saída um nome próprio.</translation>
</message>
<message>
  <source>The output '{path}' would share its .prj file with '{other}'.</source>
  <translation>A saída '{path}' teria o mesmo arquivo .prj que '{other}'.</translation>
</message>
<message>
  <source>The format of '{name}' cannot hold a raster of real numbers.</source>
  <translation>O formato de '{name}' não comporta um raster de números reais.</translation>
</message>
<message>
  <source>Use .tif, .gpkg, .img or .asc.</source>
  <translation>Use .tif, .gpkg, .img ou .asc.</translation>
</message>
<message>
  <source>The format of '{name}' does not suit this output.</source>
  <translation>O formato de '{name}' não serve para esta saída.</translation>
</message>
<message>
  <source>Use .gpkg, or .csv for a table.</source>
  <translation>Use .gpkg, ou .csv para uma tabela.</translation>
</message>
<message>
  <source>The mask holds no cell centre of the extent.</source>
  <translation>A máscara não contém nenhum centro de célula da extensão.</translation>
</message>
<message>
  <source>Check that the mask and the extent overlap, or use smaller cells.</source>
  <translation>Confira se a máscara e a extensão se sobrepõem, ou use células menores.</translation>
</message>
<message>
  <source>it was cut short</source>
  <translation>ficou truncado</translation>
</message>
<message>
  <source>The format of '{name}' holds one band only, and this output has several.</source>
  <translation>O formato de '{name}' comporta só uma banda, e esta saída tem várias.</translation>
</message>
<message>
  <source>The format of '{name}' cannot hold these values precisely enough.</source>
  <translation>O formato de '{name}' não guarda estes valores com precisão suficiente.</translation>
</message>
<message>
  <source>Use .tif or .img.</source>
  <translation>Use .tif ou .img.</translation>
</message>
<message>
  <source>it is a folder, a device or read-only</source>
  <translation>é uma pasta, um dispositivo ou somente leitura</translation>
</message>
<message>
  <source>The run failed, and the earlier '{path}' could not be put back.</source>
  <translation>A execução falhou, e o '{path}' anterior não pôde ser reposto.</translation>
</message>
<message>
  <source>It is kept as '{path}'.</source>
  <translation>Ele foi guardado como '{path}'.</translation>
</message>
<message>
  <source>'{path}' cannot be replaced: it is in use, or protected.</source>
  <translation>'{path}' não pode ser substituído: está em uso ou protegido.</translation>
</message>
<message>
  <source>Remove its layer from QGIS and close it elsewhere, or choose another name.</source>
  <translation>Remova sua camada do QGIS e feche-o em outros programas, ou escolha outro nome.</translation>
</message>
<message>
  <source>A layer could not be styled: {reason}</source>
  <translation>Não foi possível aplicar o estilo a uma camada: {reason}</translation>
</message>
<message>
  <source>a feature was refused</source>
  <translation>uma feição foi recusada</translation>
</message>
<message>
  <source>Unexpected error: {reason}. The message log has the details.</source>
  <translation>Erro inesperado: {reason}. O registro de mensagens tem os detalhes.</translation>
</message>
<message>
  <source>Cancelled.</source>
  <translation>Cancelado.</translation>
</message>
<message>
  <source>Classify</source>
  <translation>Classificar</translation>
</message>
<message>
  <source>Judge each boundary of the soil map by the samples</source>
  <translation>Avaliar cada limite do mapa de solos pelas amostras</translation>
</message>
<message>
  <source>As classified</source>
  <translation>Como classificado</translation>
</message>
<message>
  <source>Where the zone begins: a distance from the line, negative in the first unit</source>
  <translation>Onde a zona começa: uma distância à linha, negativa na primeira unidade</translation>
</message>
<message>
  <source>Where the zone ends: a distance from the line, positive in the second unit</source>
  <translation>Onde a zona termina: uma distância à linha, positiva na segunda unidade</translation>
</message>
<message>
  <source>Add as a layer</source>
  <translation>Adicionar como camada</translation>
</message>
<message>
  <source>Add the delineations, as edited, to the project</source>
  <translation>Adicionar ao projeto os limites, como editados</translation>
</message>
<message>
  <source>Script</source>
  <translation>Script</translation>
</message>
<message>
  <source>Copy a Python script that repeats this work</source>
  <translation>Copiar um script Python que repete este trabalho</translation>
</message>
<message>
  <source>Krige…</source>
  <translation>Krigar…</translation>
</message>
<message>
  <source>Open the algorithm with these delineations filled in</source>
  <translation>Abrir o algoritmo com estes limites preenchidos</translation>
</message>
<message>
  <source>Delineations: {count}. Point here for the notes.</source>
  <translation>Limites: {count}. Aponte aqui para ver as notas.</translation>
</message>
<message>
  <source>The samples or the soil map have changed. Classify again: your changes are kept.</source>
  <translation>As amostras ou o mapa de solos mudaram. Classifique de novo: suas alterações são mantidas.</translation>
</message>
<message>
  <source>Choose the samples above, and a soil map with its unit field; then classify.</source>
  <translation>Escolha acima as amostras e um mapa de solos com seu campo de unidades; depois classifique.</translation>
</message>
<message>
  <source>Values against distance</source>
  <translation>Valores contra a distância</translation>
</message>
<message>
  <source>Values near the line</source>
  <translation>Valores perto da linha</translation>
</message>
<message>
  <source>Variogram of each unit</source>
  <translation>Variograma de cada unidade</translation>
</message>
<message>
  <source>Meuse soil map</source>
  <translation>Mapa de solos do Mosa</translation>
</message>
<message>
  <source>Meuse study area</source>
  <translation>Área de estudo do Mosa</translation>
</message>
<message>
  <source>Meuse samples</source>
  <translation>Amostras do Mosa</translation>
</message>
<message>
  <source>Simulated parcels</source>
  <translation>Talhões simulados</translation>
</message>
<message>
  <source>Simulated positions</source>
  <translation>Posições simuladas</translation>
</message>
<message>
  <source>Simulated results</source>
  <translation>Resultados simulados</translation>
</message>
<message>
  <source>Simulated site</source>
  <translation>Terreno simulado</translation>
</message>
<message>
  <source>Simulated boreholes</source>
  <translation>Sondagens simuladas</translation>
</message>
<message>
  <source>Map all properties and parcels…</source>
  <translation>Mapear todos os atributos e talhões…</translation>
</message>
<message>
  <source>Prescription…</source>
  <translation>Prescrição…</translation>
</message>
<message>
  <source>Management zones…</source>
  <translation>Zonas de manejo…</translation>
</message>
<message>
  <source>Clean yield or sensor readings…</source>
  <translation>Limpar leituras de produtividade ou de sensores…</translation>
</message>
<message>
  <source>Area or volume above a limit…</source>
  <translation>Área ou volume acima de um limite…</translation>
</message>
<message>
  <source>Print layout</source>
  <translation>Layout de impressão</translation>
</message>
<message>
  <source>Variogram workbench</source>
  <translation>Bancada de variogramas</translation>
</message>
<message>
  <source>Open the example farm</source>
  <translation>Abrir a fazenda de exemplo</translation>
</message>
<message>
  <source>Open the example boreholes</source>
  <translation>Abrir as sondagens de exemplo</translation>
</message>
<message>
  <source>Open the Meuse example</source>
  <translation>Abrir o exemplo do Meuse</translation>
</message>
<message>
  <source>The workbench needs the Python library matplotlib (python3-matplotlib). The algorithms in the Processing toolbox work without it.</source>
  <translation>A bancada precisa da biblioteca Python matplotlib (python3-matplotlib). Os algoritmos da caixa de ferramentas de processamento funcionam sem ela.</translation>
</message>
<message>
  <source>“{action}” failed.</source>
  <translation>“{action}” falhou.</translation>
</message>
<message>
  <source>Exponent or smoothness</source>
  <translation>Expoente ou suavidade</translation>
</message>
<message>
  <source>Hold this fixed when refitting</source>
  <translation>Manter fixo ao reajustar</translation>
</message>
<message>
  <source>Shape</source>
  <translation>Forma</translation>
</message>
<message>
  <source>Remove this structure</source>
  <translation>Remover esta estrutura</translation>
</message>
<message>
  <source>Direction of greatest continuity, in degrees clockwise from north</source>
  <translation>Direção de maior continuidade, em graus no sentido horário a partir do norte</translation>
</message>
<message>
  <source>Shortest range over longest; 1 is isotropic</source>
  <translation>Menor alcance sobre o maior; 1 é isotrópico</translation>
</message>
<message>
  <source>Anisotropic</source>
  <translation>Anisotrópico</translation>
</message>
<message>
  <source>Add a structure</source>
  <translation>Nova estrutura</translation>
</message>
<message>
  <source>Nest a further structure</source>
  <translation>Aninhar mais uma estrutura</translation>
</message>
<message>
  <source>Fit these shapes again, holding the ticked numbers fixed</source>
  <translation>Ajustar de novo estas formas, mantendo fixos os números marcados</translation>
</message>
<message>
  <source>Refit</source>
  <translation>Reajustar</translation>
</message>
<message>
  <source>Choose and fit the model afresh</source>
  <translation>Escolher e ajustar o modelo do zero</translation>
</message>
<message>
  <source>Double-click to enlarge, and again to go back.</source>
  <translation>Clique duas vezes para ampliar, e de novo para voltar.</translation>
</message>
<message>
  <source>Drag a box to select those samples on the map.</source>
  <translation>Arraste um retângulo para selecionar essas amostras no mapa.</translation>
</message>
<message>
  <source>Observed : predicted</source>
  <translation>Observado : predito</translation>
</message>
<message>
  <source>Histogram</source>
  <translation>Histograma</translation>
</message>
<message>
  <source>Untick 'Selected only' to select samples from the plots.</source>
  <translation>Desmarque 'Só as selecionadas' para selecionar amostras nos gráficos.</translation>
</message>
<message>
  <source>To select samples on the map, make points with 'Read a laboratory sheet'.</source>
  <translation>Para selecionar amostras no mapa, crie pontos com 'Ler planilha de laboratório'.</translation>
</message>
<message>
  <source>There is no map to print.</source>
  <translation>Não há mapa para imprimir.</translation>
</message>
<message>
  <source>In the Layers panel, select a map made by SoilKrige, or its group.</source>
  <translation>No painel Camadas, selecione um mapa feito pelo SoilKrige, ou o seu grupo.</translation>
</message>
<message>
  <source>Background</source>
  <translation>Fundo</translation>
</message>
<message>
  <source>Layers of the layout {name}</source>
  <translation>Camadas do layout {name}</translation>
</message>
<message>
  <source>The style of '{layer}' cannot be printed.</source>
  <translation>O estilo de '{layer}' não pode ser impresso.</translation>
</message>
<message>
  <source>Set its render type to singleband pseudocolor.</source>
  <translation>Mude o tipo de renderização para banda simples falsa-cor.</translation>
</message>
<message>
  <source>Check the layer's filter.</source>
  <translation>Verifique o filtro da camada.</translation>
</message>
<message>
  <source>set by eye</source>
  <translation>ajustado a olho</translation>
</message>
<message>
  <source>The model needs the covariates {names}, in that order.</source>
  <translation>O modelo precisa das covariáveis {names}, nessa ordem.</translation>
</message>
<message>
  <source>Choose them under 'Covariates', as a linear drift.</source>
  <translation>Escolha-as em 'Covariáveis', como deriva linear.</translation>
</message>
<message>
  <source>Choose them under 'Covariates', and not as a linear drift.</source>
  <translation>Escolha-as em 'Covariáveis', e não como deriva linear.</translation>
</message>
<message>
  <source>Computing variograms</source>
  <translation>Calculando variogramas</translation>
</message>
<message>
  <source>No profile reaches half of {interval}.</source>
  <translation>Nenhum perfil alcança metade de {interval}.</translation>
</message>
<message>
  <source>{variable}: the means of equal-area splines, in the {used} of {total} profiles that reach half of the interval or more.</source>
  <translation>{variable}: as médias de splines de área igual, nos {used} de {total} perfis que alcançam metade do intervalo ou mais.</translation>
</message>
<message>
  <source>Selected only</source>
  <translation>Só as selecionadas</translation>
</message>
<message>
  <source>From (cm)</source>
  <translation>De (cm)</translation>
</message>
<message>
  <source>to</source>
  <translation>a</translation>
</message>
<message>
  <source>Map all intervals with one model in three dimensions</source>
  <translation>Mapear todos os intervalos com um só modelo em três dimensões</translation>
</message>
<message>
  <source>Krige in depth…</source>
  <translation>Krigar em profundidade…</translation>
</message>
<message>
  <source>Top</source>
  <translation>Topo</translation>
</message>
<message>
  <source>Bottom</source>
  <translation>Base</translation>
</message>
<message>
  <source>Covariates: {count}</source>
  <translation>Covariáveis: {count}</translation>
</message>
<message>
  <source>Add rasters to the project to choose them here</source>
  <translation>Acrescente rasters ao projeto para escolhê-los aqui</translation>
</message>
<message>
  <source>Drag the squares to set the nugget, the sills and the ranges.</source>
  <translation>Arraste os quadrados para definir o efeito pepita, os patamares e os alcances.</translation>
</message>
<message>
  <source>Variogram of {variable}</source>
  <translation>Variograma de {variable}</translation>
</message>
<message>
  <source>Click the map to see a place's neighbours and kriging weights</source>
  <translation>Clique no mapa para ver os vizinhos de um lugar e seus pesos de krigagem</translation>
</message>
<message>
  <source>Weights</source>
  <translation>Pesos</translation>
</message>
<message>
  <source>Load…</source>
  <translation>Abrir…</translation>
</message>
<message>
  <source>Load a model file</source>
  <translation>Abrir um arquivo de modelo</translation>
</message>
<message>
  <source>Save…</source>
  <translation>Salvar…</translation>
</message>
<message>
  <source>Save the model to a file</source>
  <translation>Salvar o modelo em um arquivo</translation>
</message>
<message>
  <source>Open the algorithm with this model filled in</source>
  <translation>Abrir o algoritmo com este modelo preenchido</translation>
</message>
<message>
  <source>Offset</source>
  <translation>Constante somada</translation>
</message>
<message>
  <source>Estimator</source>
  <translation>Estimador</translation>
</message>
<message>
  <source>Saved to {path}.</source>
  <translation>Salvo em {path}.</translation>
</message>
<message>
  <source>Choose a point layer and a field, or open the example.</source>
  <translation>Escolha uma camada de pontos e um campo, ou abra o exemplo.</translation>
</message>
<message>
  <source>Cross-validation: RMSE {rmse}, MSDR {msdr}.</source>
  <translation>Validação cruzada: RMSE {rmse}, MSDR {msdr}.</translation>
</message>
<message>
  <source>Warnings: {count}. Point here to read them.</source>
  <translation>Avisos: {count}. Aponte aqui para lê-los.</translation>
</message>
<message>
  <source>Samples selected on the map: {count}.</source>
  <translation>Amostras selecionadas no mapa: {count}.</translation>
</message>
<message>
  <source>Open the report</source>
  <translation>Abrir o relatório</translation>
</message>
<message>
  <source>Open the PDF</source>
  <translation>Abrir o PDF</translation>
</message>
<message>
  <source>Estimate {estimate}, standard error {error}, from {count} neighbours. Blue weights are negative.</source>
  <translation>Estimativa {estimate}, erro padrão {error}, com {count} vizinhos. Os pesos em azul são negativos.</translation>
</message>
<message>
  <source>Type one number, such as 0.25 or 1.5e-6.</source>
  <translation>Digite um número, como 0,25 ou 1.5e-6.</translation>
</message>
<message>
  <source>Cancel</source>
  <translation>Cancelar</translation>
</message>
<message>
  <source>The script is on the clipboard. Paste it into the Python console's editor.</source>
  <translation>O script está na área de transferência. Cole-o no editor do console Python.</translation>
</message>
<message>
  <source>Load the Meuse survey of zinc in topsoil</source>
  <translation>Carregar o levantamento de zinco na camada superficial do solo do rio Mosa</translation>
</message>
<message>
  <source>Open the example</source>
  <translation>Abrir o exemplo</translation>
</message>
<message>
  <source>The menus could not be loaded. The Processing toolbox works without them.</source>
  <translation>Os menus não puderam ser carregados. A caixa de ferramentas de Processamento funciona sem eles.</translation>
</message>
<message>
  <source>Not everything could be closed. Restart QGIS before using SoilKrige.</source>
  <translation>Nem tudo pôde ser fechado. Reinicie o QGIS antes de usar o SoilKrige.</translation>
</message>
</context>
</TS>
